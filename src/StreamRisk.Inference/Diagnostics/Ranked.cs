using MathNet.Numerics.Statistics;

namespace StreamRisk.Inference.Diagnostics;

/// <summary>A sample in ascending order.</summary>
internal readonly struct Ranked
{
    private readonly double[] sorted;

    public Ranked(ReadOnlySpan<double> values) => Array.Sort(sorted = values.ToArray());

    public double Median => Quantile(0.5);

    /// <summary>The central 95%.</summary>
    public (double Low, double High) Interval => (Quantile(0.025), Quantile(0.975));

    /// <summary>The standard deviation of a normal with the same quartiles, which outliers cannot inflate.</summary>
    public double NormalSd => (Quantile(0.75) - Quantile(0.25)) / 1.349;

    /// <summary>Type 7 of Hyndman and Fan.</summary>
    public double Quantile(double probability) => SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);
}
