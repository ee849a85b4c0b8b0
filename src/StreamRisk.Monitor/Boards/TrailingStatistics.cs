using System.Runtime.CompilerServices;
using StreamRisk.Engine;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;

namespace StreamRisk.Monitor.Boards;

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
    private readonly ConditionalWeakTable<ServedUniverse, Cached> cache = [];

    public IEnumerable<SeriesStatistics> All() => served.All.Values.SelectMany(Of);

    private IReadOnlyList<SeriesStatistics> Of(ServedUniverse universe)
    {
        if (!cache.TryGetValue(universe, out var known) || known.Through != universe.Read(engine => engine.Bars.ClosedThrough))
        {
            var windows = universe.Read(engine => new Windows(engine));
            cache.AddOrUpdate(universe, known = new(windows.Through, windows.Describe()));
        }

        return known.Statistics;
    }

    private sealed record Cached(DateTime Through, IReadOnlyList<SeriesStatistics> Statistics);

    /// <summary>A copy of a universe's trailing windows and verdicts.</summary>
    private sealed class Windows(Universe engine)
    {
        private readonly UniverseSettings settings = engine.Settings;
        private readonly string main = engine.Models.Main.Label;
        private readonly Dictionary<string, Health> healths = engine.Books.All.ToDictionary(book => book.Name, book => engine.Scorer.HealthOf(book.Name));
        private readonly Dictionary<(string Book, Series Series), Outcome[]> outcomes =
            engine.Scorer.Trailing().Concat(engine.StepScorer.Trailing()).ToDictionary(scores => (scores.Book, scores.Series), scores => scores.Outcomes);

        public DateTime Through { get; } = engine.Bars.ClosedThrough;

        public List<SeriesStatistics> Describe() => [.. outcomes.Select(window => Describe(window.Key.Book, window.Key.Series, window.Value))];

        private SeriesStatistics Describe(string book, Series series, Outcome[] own)
        {
            var (challenger, confidence) = (series.Model != main, Confidence.Of(series.Confidence));
            var health = series == new Series(main, settings.Horizons[0], settings.Confidences[^1].Level) ? healths[book] : null;
            var other = outcomes.GetValueOrDefault((book, series with { Model = challenger ? main : Names.Of(ModelKind.Hs) }), []);
            var sharesPeriods = series.Model != StepScorer.SeriesName;
            var shared = Math.Min(other.Length, own.Length);
            var (mine, theirs) = (own[^shared..], other[^shared..]);
            return new(
                settings.Name, book, series.Model, challenger, series.Horizon, series.Confidence,
                health is null ? null : Names.Of(health.Status),
                health?.Fault?.Reason,
                BacktestStatistics.Of(own, confidence),
                challenger && sharesPeriods ? DieboldMariano.Test(mine.Zip(theirs, (a, b) => Losses.Pinball(a, confidence) - Losses.Pinball(b, confidence))) : null,
                challenger ? null : ScaleCheck.Of(mine, theirs)?.Ratio);
        }
    }
}
