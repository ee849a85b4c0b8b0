using MathNet.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Monitor.Simulation;

/// <summary>
/// A made-up market. Each symbol has GJR-GARCH volatility, so calm and stormy spells cluster. The shocks share a market
/// and a sector factor and one t mixing variable, so that extremes come together, and now and then all crash at once.
/// </summary>
internal sealed class SimulatedMarket(ulong seed)
{
    private const double Nu = 6, Alpha = 0.04, Gamma = 0.08, Beta = 0.9;
    private const double CrashChance = 1.0 / 400, CrashSize = 4.5;

    // Draws prices back to where they began, so that the demo's limits still mean something after days.
    private const double Reversion = 0.0005;

    private static readonly (string Symbol, double Price, double Volatility, double Market, int Sector)[] Assets =
    [
        ("BANK1", 48, 0.0012, 0.7, 0), ("BANK2", 31, 0.0014, 0.7, 0), ("TECH1", 185, 0.0015, 0.65, 1), ("TECH2", 92, 0.0018, 0.6, 1),
        ("INDEX", 450, 0.0008, 0.88, 2), ("BOND", 101, 0.0003, -0.35, 3), ("GOLD", 190, 0.0007, -0.1, 3),
    ];

    private readonly Rng random = new(seed);
    private readonly double[] variances = [.. Assets.Select(_ => 1.0)];
    private readonly double[] prices = [.. Assets.Select(asset => asset.Price)];

    public static IReadOnlyList<string> Symbols { get; } = [.. Assets.Select(asset => asset.Symbol)];

    public IReadOnlyList<double> Prices => prices;

    /// <summary>Moves on by one bar.</summary>
    public void Step(bool crash = false)
    {
        crash |= random.NextDouble() < CrashChance;
        var mixing = crash ? 1 : Math.Sqrt((Nu - 2) / ChiSquared.Sample(random, Nu));
        var market = crash ? -CrashSize : random.NextNormal();
        double[] sectors = [random.NextNormal(), random.NextNormal(), random.NextNormal(), random.NextNormal()];
        foreach (var (i, asset) in Assets.Index())
        {
            const double Sector = 0.4;
            var own = Math.Sqrt(1 - asset.Market * asset.Market - Sector * Sector);
            var shock = Math.Sqrt(variances[i]) * mixing * (asset.Market * market + Sector * sectors[asset.Sector] + own * random.NextNormal());
            variances[i] = 1 - Alpha - Gamma / 2 - Beta + (shock < 0 ? Alpha + Gamma : Alpha) * shock * shock + Beta * variances[i];
            prices[i] *= Math.Exp(asset.Volatility * shock - Reversion * Math.Log(prices[i] / asset.Price));
        }
    }
}
