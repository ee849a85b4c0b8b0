using StreamRisk.Models.Backtests;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>Signs that can earn a model a reservation, but never reject it.</summary>
internal static class Doubts
{
    public const string DynamicQuantile = "dynamic-quantile", AcerbiSzekely = "acerbi-szekely", Basel = "basel-zone";

    // Two of them lean on large-sample laws that overstate the evidence in a thin tail.
    private const double Strict = 0.01;

    // With fewer expected breaches, one pair of them close together makes the dynamic quantile test look certain.
    private const int BreachesForDynamicQuantile = 20;

    /// <param name="tracks">The number that the model has on this book, which share the chance of a false doubt.</param>
    public static IEnumerable<Trial> About(Track track, int tracks)
    {
        var statistics = track.Statistics;
        var level = Fault.Percent(track.Confidence);
        Trial Doubt(string check, double p, string finding) => new(check, track.Confidence, track.Horizon, p, Lean.TooBold, finding);

        if (statistics is { ExpectedBreaches: >= BreachesForDynamicQuantile, DynamicQuantile.PValue: var predictable } && predictable < Strict / tracks)
        {
            yield return Doubt(DynamicQuantile, predictable, $"the {level} VaR is too low at times that recent breaches or the VaR itself foretell");
        }

        if (statistics.AcerbiSzekely.Z2?.PValue is { } understated && understated < Strict / tracks)
        {
            yield return Doubt(AcerbiSzekely, understated, $"the {level} ES is too low by Acerbi and Székely's test");
        }

        if (track.Zone is { } zone and not BaselZone.Green)
        {
            var atLeast = TailProbability.BinomialAtMost(statistics.Bars - statistics.Breaches, statistics.Bars, track.Confidence.Level);
            yield return Doubt(Basel, atLeast, $"the {statistics.Breaches} breaches of the {level} VaR lie in Basel's {Names.Of(zone)} zone");
        }
    }
}
