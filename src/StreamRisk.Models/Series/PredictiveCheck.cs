using MathNet.Numerics.Statistics;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Series;

/// <summary>A statistic of the standardised data, beside the same statistic of series simulated from the posterior.</summary>
internal sealed record PredictiveCheck(string Statistic, double Observed, double[] Replicated)
{
    private const int Replicates = 400;

    private static readonly (string Name, Func<double[], double> Of)[] Statistics =
    [
        ("standard deviation", values => values.StandardDeviation()),
        ("skewness", values => values.Skewness()),
        ("excess kurtosis", values => values.Kurtosis()),
        ("1% quantile", values => values.QuantileCustom(0.01, QuantileDefinition.R7)),
        ("worst return", values => values.Min()),
        ("volatility clustering", values => Correlation.Pearson(values[1..].Select(Math.Abs), values[..^1].Select(Math.Abs))),
    ];

    /// <summary>The share of the replicates that reach the observed value.</summary>
    public double PValue => Replicated.Count(value => value >= Observed) / (double)Replicated.Length;

    /// <summary>Whether the observed value lies outside the central 99% of the replicates.</summary>
    public bool Fails => PValue is < 0.005 or > 0.995;

    public static PredictiveCheck[] Run(SeriesFit fit, double[] values, ulong seed, ParallelOptions threads)
    {
        var replicated = new double[Replicates][];
        Parallel.For(0, Replicates, threads, replicate =>
        {
            var series = fit.Model.At(fit.Point(replicate * fit.Draws / Replicates)).Simulate(values.Length, new(Rng.Derive(seed, replicate)));
            replicated[replicate] = Array.ConvertAll(Statistics, statistic => statistic.Of(series));
        });
        return [.. Statistics.Select((statistic, i) => new PredictiveCheck(statistic.Name, statistic.Of(values), Array.ConvertAll(replicated, row => row[i])))];
    }
}
