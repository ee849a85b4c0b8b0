using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Monitor.Simulation;

/// <summary>
/// A made-up implied volatility and yield curve, in percent. The volatility rises when stocks fall, and the yields when bonds do.
/// Each has a noise of its own too, and is drawn back to its usual level.
/// </summary>
internal sealed class SimulatedQuotes(ulong seed)
{
    private const double UsualVolatility = 15, Leverage = 5, VolatilityNoise = 0.03, VolatilityReversion = 0.03;
    private const double BondDuration = 7, SlopeNoise = 0.025, OwnNoise = 0.006, YieldReversion = 0.01;

    /// <summary>Each with its part in a change of the curve's slope.</summary>
    private static readonly (string Symbol, double Usual, double Slope)[] Yields = [("Y2", 3.6, -1), ("Y5", 3.9, -0.2), ("Y10", 4.3, 0.5)];

    private readonly Rng random = new(seed);
    private readonly double[] yields = [.. Yields.Select(tenor => tenor.Usual)];
    private double volatility = UsualVolatility;

    public static IReadOnlyList<string> Symbols { get; } = ["VOL", .. Yields.Select(tenor => tenor.Symbol)];

    public IEnumerable<double> Quotes => yields.Prepend(volatility);

    /// <param name="stocks">The log return of stocks in this time, and <paramref name="bonds"/> that of bonds.</param>
    public void Move(double days, double stocks, double bonds)
    {
        double Noise(double daily) => daily * Math.Sqrt(days) * random.NextNormal();

        volatility *= Math.Exp(Noise(VolatilityNoise) - Leverage * stocks - VolatilityReversion * days * Math.Log(volatility / UsualVolatility));
        var level = -100 * bonds / BondDuration;
        var slope = Noise(SlopeNoise);
        foreach (var (index, tenor) in Yields.Index())
        {
            yields[index] += level + tenor.Slope * slope + Noise(OwnNoise) - YieldReversion * days * (yields[index] - tenor.Usual);
        }
    }
}
