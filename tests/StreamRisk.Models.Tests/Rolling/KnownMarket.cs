using MathNet.Numerics.Distributions;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Rolling;

/// <summary>
/// GJR-GARCH returns with multivariate t shocks, correlated by one market factor and ten sectors. A linear book's next
/// return is then t too, so its true VaR and ES have closed forms.
/// </summary>
internal sealed class KnownMarket
{
    private const double Nu = 6, Alpha = 0.03, Gamma = 0.1, Beta = 0.9, SectorLoading = 0.35;
    private const int Sectors = 10;
    private readonly Rng random;
    private readonly double[] loadings, levels, variances;

    public KnownMarket(int symbols, ulong seed)
    {
        random = new(seed);
        Symbols = [.. Enumerable.Range(0, symbols).Select(symbol => $"S{symbol}")];
        loadings = [.. Symbols.Select(_ => 0.45 + 0.35 * random.NextDouble())];
        levels = [.. Symbols.Select(_ => Math.Pow(0.01 + 0.01 * random.NextDouble(), 2))];
        variances = [.. levels];
    }

    public string[] Symbols { get; }

    public double[] Next()
    {
        var scale = Math.Sqrt((Nu - 2) / ChiSquared.Sample(random, Nu));
        var factors = Enumerable.Range(0, Sectors + 1).Select(_ => random.NextNormal()).ToArray();
        var returns = new double[Symbols.Length];
        for (var i = 0; i < returns.Length; i++)
        {
            var normal = loadings[i] * factors[Sectors] + SectorLoading * factors[i % Sectors] + Math.Sqrt(OwnShare(i)) * random.NextNormal();
            var value = returns[i] = Math.Sqrt(variances[i]) * scale * normal;
            variances[i] = levels[i] * (1 - Alpha - Gamma / 2 - Beta) + (value < 0 ? Alpha + Gamma : Alpha) * value * value + Beta * variances[i];
        }

        return returns;
    }

    /// <summary>Of the next bar. <paramref name="exposures"/> go by symbol.</summary>
    public (double Var, double Es) Truth(double[] exposures, Confidence confidence)
    {
        var amounts = exposures.Select((exposure, i) => (Symbol: i, Sd: exposure * Math.Sqrt(variances[i]))).ToArray();
        var variance = Math.Pow(amounts.Sum(a => a.Sd * loadings[a.Symbol]), 2)
            + amounts.GroupBy(a => a.Symbol % Sectors).Sum(sector => Math.Pow(SectorLoading * sector.Sum(a => a.Sd), 2))
            + amounts.Sum(a => a.Sd * a.Sd * OwnShare(a.Symbol));
        var (scale, quantile) = (Math.Sqrt(variance * (Nu - 2) / Nu), StudentT.InvCDF(0, 1, Nu, confidence.Level));
        return (scale * quantile, scale * StudentT.PDF(0, 1, Nu, quantile) * (Nu + quantile * quantile) / (Nu - 1) / confidence.Tail);
    }

    private double OwnShare(int symbol) => 1 - loadings[symbol] * loadings[symbol] - SectorLoading * SectorLoading;
}
