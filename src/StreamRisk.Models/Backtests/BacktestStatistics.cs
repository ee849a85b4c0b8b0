using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Backtests;

/// <summary>Every statistic of one series of forecasts. Each is finite, or null where it is undefined.</summary>
internal sealed record BacktestStatistics
{
    /// <summary>The scored periods in which the book held something.</summary>
    public required int Bars { get; init; }

    public required int Breaches { get; init; }

    public required double ExpectedBreaches { get; init; }

    public required double? BreachRate { get; init; }

    public required TestStatistic Kupiec { get; init; }

    public required TestStatistic Independence { get; init; }

    public required TestStatistic ConditionalCoverage { get; init; }

    public required TestStatistic? DynamicQuantile { get; init; }

    /// <summary>Over all the bars.</summary>
    public required BaselZone Zone { get; init; }

    /// <summary>Over the last 250.</summary>
    public required BaselZone RecentZone { get; init; }

    public required double? Pinball { get; init; }

    public required double? FisslerZiegel { get; init; }

    public required EsRatio EsRatio { get; init; }

    public required AcerbiSzekely AcerbiSzekely { get; init; }

    public static BacktestStatistics Of(ReadOnlySpan<Outcome> outcomes, Confidence confidence)
    {
        outcomes = Outcome.WithoutFlat(outcomes);
        var counts = BreachCounts.Of(outcomes);
        var recent = BreachCounts.Of(outcomes[Math.Max(0, outcomes.Length - TrafficLight.Year)..]);
        return new()
        {
            Bars = counts.Bars,
            Breaches = counts.Breaches,
            ExpectedBreaches = (double)(counts.Bars * (decimal)confidence.Tail),
            BreachRate = counts.Bars == 0 ? null : (double)counts.Breaches / counts.Bars,
            Kupiec = Backtests.Kupiec.Test(counts.Breaches, counts.Bars, confidence),
            Independence = Christoffersen.Independence(counts),
            ConditionalCoverage = Christoffersen.ConditionalCoverage(counts, confidence),
            DynamicQuantile = Backtests.DynamicQuantile.Test(outcomes, confidence),
            Zone = TrafficLight.Zone(counts.Breaches, counts.Bars, confidence),
            RecentZone = TrafficLight.Zone(recent.Breaches, recent.Bars, confidence),
            Pinball = Losses.Mean(outcomes, confidence, Losses.Pinball),
            FisslerZiegel = Losses.Mean(outcomes, confidence, Losses.FisslerZiegel),
            EsRatio = EsRatio.Of(outcomes),
            AcerbiSzekely = AcerbiSzekely.Of(outcomes, confidence),
        };
    }
}
