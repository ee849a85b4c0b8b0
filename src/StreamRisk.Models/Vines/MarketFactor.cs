using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Vines;

/// <summary>
/// The first principal component of the members' normal scores. Its variance rises with their correlation, so under GAS it is divided
/// by a GARCH(1,1) volatility of its own: without that, the edges would see only part of each change.
/// </summary>
/// <param name="Weights">By symbol, scaled to give the component a long-run variance of 1.</param>
/// <param name="Sorted">Its values in the window, each over its volatility, among which a new value is ranked.</param>
internal sealed record MarketFactor(float[] Weights, double Alpha, double Beta, float[] Sorted)
{
    private static readonly (double Alpha, double Beta)[] Dynamics =
    [
        .. from persistence in new[] { 0.95, 0.97, 0.98, 0.99, 0.995 }
           from alpha in new[] { 0, 0.005, 0.01, 0.02, 0.03, 0.05, 0.08 }
           select (alpha, persistence - alpha),
    ];

    /// <returns>With the factor, its normal scores in the window and its variance for the coming bar.</returns>
    public static (MarketFactor Factor, float[] Scores, double Variance) Of(Sample sample, bool moves)
    {
        var rows = Array.ConvertAll(sample.Members, symbol => sample.Rows[symbol]!);
        var (component, values, weights) = (ComponentWeights.Of(rows, 1)[0], new float[sample.Bars], new float[sample.Rows.Length]);
        RowKernels.Combine(rows, component, values);
        var spread = TensorPrimitives.Norm<float>(values) / MathF.Sqrt(values.Length);
        TensorPrimitives.Divide(values, spread, values);
        foreach (var (symbol, weight) in sample.Members.Zip(component))
        {
            weights[symbol] = weight / spread;
        }

        var factor = (moves ? Dynamics : [(0, 0)]).Select(pair => new MarketFactor(weights, pair.Alpha, pair.Beta, []))
            .MinBy(candidate => values.Zip(candidate.Variances(values), (value, variance) => Math.Log(variance) + value * value / variance).Sum())!;
        var standardised = values.Zip(factor.Variances(values), (value, variance) => (float)(value / Math.Sqrt(variance))).ToArray();
        return (factor with { Sorted = [.. standardised.Order()] }, Scores.OfRanks(standardised), factor.Variances(values).Last());
    }

    /// <summary>The factor's normal score on a bar, from the symbols that were observed. NaN when they hold less than half of its weight.</summary>
    public (float Score, double NextVariance) Observe(ReadOnlySpan<float> scoresBySymbol, double variance)
    {
        double sum = 0, observed = 0, all = 0;
        foreach (var (symbol, weight) in Weights.Index())
        {
            all += weight * weight;
            if (!float.IsNaN(scoresBySymbol[symbol]))
            {
                sum += weight * scoresBySymbol[symbol];
                observed += weight * weight;
            }
        }

        if (observed < 0.5 * all)
        {
            return (float.NaN, variance);
        }

        var value = sum * all / observed;
        var found = Array.BinarySearch(Sorted, (float)(value / Math.Sqrt(variance)));
        return ((float)Normal.Quantile(((found < 0 ? ~found : found) + 0.5) / (Sorted.Length + 1)), NextVariance(variance, value * value));
    }

    private double NextVariance(double variance, double square) => 1 - Alpha - Beta + Alpha * square + Beta * variance;

    /// <summary>Before each value, and after the last.</summary>
    private IEnumerable<double> Variances(float[] values)
    {
        var variance = 1.0;
        yield return variance;
        foreach (var value in values)
        {
            yield return variance = NextVariance(variance, value * value);
        }
    }
}
