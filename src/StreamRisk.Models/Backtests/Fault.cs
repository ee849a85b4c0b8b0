using StreamRisk.Models.Risk;
using static System.FormattableString;

namespace StreamRisk.Models.Backtests;

/// <summary>How strong the evidence against a model must be.</summary>
internal sealed record Tolerance(double PValue, double LowEsRatio, double HighEsRatio, double Scale)
{
    /// <summary>Beyond this a model is unhealthy.</summary>
    public static Tolerance Failing { get; } = new(0.01, EsRatio.Low, EsRatio.High, ScaleCheck.Limit);

    /// <summary>Within this nothing speaks against a model.</summary>
    public static Tolerance Doubtful { get; } = new(0.05, 0.75, 1.35, 1.8);
}

/// <summary>A check that a model failed: <paramref name="Observed"/> lies beyond <paramref name="Threshold"/>.</summary>
/// <param name="Check"><c>kupiec</c>, <c>christoffersen</c>, <c>es-ratio</c> or <c>scale</c>.</param>
internal sealed record Fault(string Check, double Observed, double Threshold, string Reason)
{
    /// <summary>Fewer scored bars say nothing about a model, however they went.</summary>
    public const int EnoughBars = 50;

    public static IEnumerable<Fault> Find(BreachCounts counts, EsRatio es, Confidence confidence, Tolerance tolerance)
    {
        if (Kupiec.Test(counts.Breaches, counts.Bars, confidence).PValue is var coverage && coverage < tolerance.PValue)
        {
            var expected = counts.Bars * confidence.Tail;
            var count = Invariant($"{counts.Breaches} in {counts.Bars:N0} bars, against {expected:0.#} expected");
            yield return new("kupiec", coverage, tolerance.PValue,
                $"Too {(counts.Breaches > expected ? "many" : "few")} breaches of the {Percent(confidence)} VaR: {count} (Kupiec {P(coverage)}).");
        }

        // The χ² law does not hold for a single pair of breaches in a row, which a correct model shows now and then.
        var clustered = counts.N11 > 1 && (long)counts.N11 * counts.N00 >= (long)counts.N01 * counts.N10;
        if (clustered && Christoffersen.Independence(counts).PValue is var independence && independence < tolerance.PValue)
        {
            yield return new("christoffersen", independence, tolerance.PValue,
                $"Breaches of the {Percent(confidence)} VaR come in clusters: "
                    + $"{counts.N11} of {counts.Breaches} followed another (Christoffersen {P(independence)}).");
        }

        if (es.IsOutside(tolerance.LowEsRatio, tolerance.HighEsRatio) && es.Value is { } ratio)
        {
            yield return new("es-ratio", ratio, ratio < 1 ? tolerance.LowEsRatio : tolerance.HighEsRatio,
                Invariant($"The {es.Breaches} losses beyond the {Percent(confidence)} VaR averaged {ratio:0.00} times their forecast ES."));
        }
    }

    public static Fault? Find(ScaleCheck? scale, Tolerance tolerance) =>
        scale?.Ratio is { } ratio && ratio > tolerance.Scale
            ? new("scale", ratio, tolerance.Scale, Invariant($"The median VaR is {ratio:0.00} times that of historical simulation."))
            : null;

    public static string Percent(Confidence confidence) => Invariant($"{confidence.Level * 100:0.####}%");

    public static string P(double value) => value < 0.001 ? "p < 0.001" : Invariant($"p = {value:0.000}");
}
