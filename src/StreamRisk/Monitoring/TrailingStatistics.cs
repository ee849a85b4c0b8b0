using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Monitoring;

/// <summary>The backtest of one series over its trailing window.</summary>
/// <param name="Health">The book's verdict, on the series that it is judged by; else null.</param>
/// <param name="AgainstModel">For a challenger: Diebold–Mariano on pinball loss. A positive statistic means that it loses to the model.</param>
/// <param name="ScaleRatio">For the model, beside a challenger <c>hs</c>: the ratio of their median VaRs.</param>
internal sealed record SeriesStatistics(
    string Universe, string Book, string Model, bool Challenger, int Horizon, double Confidence, string? Health, string? Reason,
    BacktestStatistics Statistics, TestStatistic? AgainstModel, double? ScaleRatio);

/// <summary>Works out the trailing statistics when they are asked for, away from the stage's thread, and once for each bar.</summary>
internal sealed class TrailingStatistics(ServedUniverses served)
{
    private readonly System.Runtime.CompilerServices.ConditionalWeakTable<ServedUniverse, Cached> cache = [];

    public IEnumerable<SeriesStatistics> All() => served.All.Values.SelectMany(Of);

    private static SeriesStatistics Describe(string universe, string main, Engine.Scoring.TrailingScores scores, Func<string, Outcome[]> sibling, Health? health)
    {
        var (series, confidence) = (scores.Series, Confidence.Of(scores.Series.Confidence));
        var other = sibling(series.Model == main ? Names.Of(ModelKind.Hs) : main);
        var shared = Math.Min(other.Length, scores.Outcomes.Length);
        var (mine, theirs) = (scores.Outcomes[^shared..], other[^shared..]);
        var differences = mine.Zip(theirs, (a, b) => Losses.Pinball(a, confidence) - Losses.Pinball(b, confidence));
        return new(
            universe, scores.Book, series.Model, series.Model != main, series.Horizon, series.Confidence, health is null ? null : Names.Of(health.Status), health?.Fault?.Reason,
            BacktestStatistics.Of(scores.Outcomes, confidence),
            series.Model == main ? null : DieboldMariano.Test(differences),
            series.Model == main ? ScaleCheck.Of(mine, theirs)?.Ratio : null);
    }

    private IReadOnlyList<SeriesStatistics> Of(ServedUniverse universe)
    {
        var (settings, main) = (universe.Engine.Parts.Settings, universe.Engine.Parts.Models.Main.Label);
        if (cache.TryGetValue(universe, out var known) && known.Through == universe.Read(engine => engine.Parts.Bars.ClosedThrough))
        {
            return known.Statistics;
        }

        var (through, all, healths) = universe.Read(engine =>
            (engine.Parts.Bars.ClosedThrough, engine.Parts.Scorer.Trailing(), engine.Parts.Books.All.ToDictionary(book => book.Name, book => engine.Parts.Scorer.HealthOf(book.Name))));
        var outcomes = all.ToDictionary(scores => (scores.Book, scores.Series), scores => scores.Outcomes);
        var judged = new Engine.Scoring.Series(main, settings.Horizons[0], settings.Confidences[^1].Level);
        List<SeriesStatistics> statistics = [.. all.Select(scores => Describe(
            settings.Name, main, scores, model => outcomes.GetValueOrDefault((scores.Book, scores.Series with { Model = model }), []), scores.Series == judged ? healths[scores.Book] : null))];
        cache.AddOrUpdate(universe, new(through, statistics));
        return statistics;
    }

    private sealed record Cached(DateTime Through, IReadOnlyList<SeriesStatistics> Statistics);
}
