using StreamRisk.Models.Innovations;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Series;

/// <summary>The risk of one return, in its own unit. VaR and ES are positive losses; ES is not finite where the return has no mean.</summary>
/// <param name="Upside">The gain that is passed as seldom as the VaR is.</param>
internal readonly record struct SeriesRisk(double Var, double Es, double Upside)
{
    // Makes each usual tail a whole number of returns.
    private const int Simulations = 400_000;

    public static SeriesRisk Of(Distribution returns, Confidence confidence)
    {
        var quantile = returns.Quantile(confidence.Tail);
        return new(-quantile, -returns.PartialMean(quantile) / confidence.Tail, returns.Quantile(confidence.Level));
    }

    /// <summary>The same figures by another road, as a check on the closed forms.</summary>
    public static SeriesRisk[] Simulate(Distribution returns, IEnumerable<Confidence> confidences, Rng random)
    {
        double[] sorted = [.. Enumerable.Range(0, Simulations).Select(_ => returns.Sample(random))];
        Array.Sort(sorted);
        return
        [
            .. confidences.Select(confidence => (int)Math.Round(confidence.Tail * Simulations))
                .Select(tail =>
                    new SeriesRisk(-sorted[tail], double.IsNaN(returns.Mean) ? double.PositiveInfinity : -sorted[..tail].Average(), sorted[^(tail + 1)])),
        ];
    }
}
