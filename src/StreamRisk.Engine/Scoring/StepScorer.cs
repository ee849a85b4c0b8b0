using StreamRisk.Engine.Books;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Engine.Scoring;

/// <param name="NextAt">When sampling: the next period begins at the first step after this time.</param>
/// <param name="Trailing">By confidence.</param>
internal sealed record StepRecordState(IReadOnlyList<StepPeriod> Periods, DateTime NextAt, IReadOnlyList<float[]> Trailing);

/// <param name="Basis">The horizon and confidences of the forecasts.</param>
internal sealed record StepScorerState(double[] Basis, IReadOnlyDictionary<string, StepRecordState> Books);

/// <summary>Scores the forecasts made within the day, at the first horizon, against the P&amp;L of the positions that they were made for.</summary>
internal sealed class StepScorer
{
    /// <summary>The name of their trailing series, among those of the models.</summary>
    public const string SeriesName = "intraday";

    // No whole number of these makes a session, so in time the samples visit each part of the day.
    private static readonly TimeSpan SampleShift = TimeSpan.FromMinutes(47);

    private readonly UniverseSettings settings;
    private readonly Instruments instruments;
    private readonly Dictionary<string, StepRecord> records = [];

    public StepScorer(UniverseSettings settings, Instruments instruments, BookTree books, StepScorerState? saved, SymbolMap map)
    {
        this.settings = settings;
        this.instruments = instruments;
        var kept = saved?.Basis.SequenceEqual(Basis) == true ? saved.Books : new Dictionary<string, StepRecordState>();
        foreach (var (name, state) in kept.Where(book => books.Find(book.Key) is not null))
        {
            List<StepPeriod> periods = [.. state.Periods.Select(period => period.Move(map)).OfType<StepPeriod>()];
            records[name] = new(periods, [.. state.Trailing.Select(outcomes => new TrailingWindow(settings.HealthWindow, outcomes))]) { NextAt = state.NextAt };
        }
    }

    /// <inheritdoc cref="Scorer.Followed"/>
    public IEnumerable<int> Followed => records.Values.SelectMany(record => record.Periods).SelectMany(open => open.Period.Exposures.Symbols);

    private ScoredSteps Scored => settings.Intraday?.Scored ?? ScoredSteps.None;

    private int Horizon => settings.Horizons[0];

    private double[] Basis => [Horizon, .. settings.Confidences.Select(confidence => confidence.Level)];

    /// <summary>Whether the book's forecast of this time begins a period.</summary>
    /// <param name="sinceOpen">Null at the close.</param>
    public bool Awaits(Book book, DateTime time, TimeSpan? sinceOpen) => Scored switch
    {
        ScoredSteps.None => false,
        ScoredSteps.Sample => sinceOpen is not null && (!records.TryGetValue(book.Name, out var record) || (record.Periods is [] && time > record.NextAt)),
        _ => true,
    };

    public void Begin(Book book, StepPeriod period)
    {
        if (!records.TryGetValue(book.Name, out var record))
        {
            records[book.Name] = record = new([], [.. settings.Confidences.Select(_ => new TrailingWindow(settings.HealthWindow))]);
        }

        record.Periods.Add(period);
    }

    /// <summary>Takes each open period through a step or a close, and scores those that end with it or before it.</summary>
    /// <param name="start">The end of the step before, or the last close.</param>
    /// <param name="passed">By factor, the number of its trading days since the last close.</param>
    /// <param name="freshness">At the start, and at the step's end.</param>
    public void Advance(DateTime start, StepPrices step, int[] passed, (Freshness Before, Freshness Now) freshness, IEngineOutput output)
    {
        var progress = new Lazy<BarProgress>(() => new(instruments, start, instruments.At(step.End)));
        foreach (var (book, record) in records)
        {
            var open = record.Periods.ToList();
            record.Periods.Clear();
            foreach (var period in open)
            {
                var (next, ended) = Follow(period, step, passed, freshness, progress.Value);
                record.Periods.AddRange(next is null ? [] : [next]);
                if (ended is not null)
                {
                    Settle(book, record, ended, output);
                    record.NextAt = step.End + SampleShift;
                }
            }
        }
    }

    /// <summary>The prices on which the open periods of these positions rest have changed, so they are not scored.</summary>
    public void Abandon(Func<int, bool> changed)
    {
        foreach (var record in records.Values)
        {
            record.Periods.RemoveAll(open => open.Period.Exposures.Symbols.Any(changed));
        }
    }

    public IEnumerable<TrailingScores> Trailing() =>
        from record in records
        from level in record.Value.Trailing.Zip(settings.Confidences)
        where level.First.Outcomes.Length > 0
        select new TrailingScores(record.Key, new(SeriesName, Horizon, level.Second.Level), level.First.Outcomes.ToArray());

    public StepScorerState Save() => new(Basis, records.ToDictionary(
        record => record.Key,
        record => new StepRecordState([.. record.Value.Periods], record.Value.NextAt, [.. record.Value.Trailing.Select(window => window.Save(withoutLatest: 0))])));

    /// <summary>Gives the period as it goes on, or as it ended. Neither, if it has run into a gap.</summary>
    private (StepPeriod? Next, StepPeriod? Ended) Follow(
        StepPeriod period, StepPrices step, int[] passedBy, (Freshness Before, Freshness Now) freshness, BarProgress progress)
    {
        int[] drivers = [.. period.Drivers(instruments.Listings)];
        var passed = drivers.Max(factor => passedBy[factor]);
        var after = period.After(progress);
        var isClose = step.End == step.Day.End;
        if (period.DaysOn(passed) > Horizon)
        {
            return default;
        }

        if (passed == 0 || period.DaysOn(passed) < Horizon)
        {
            return (isClose ? after with { Closes = period.Closes == 0 ? 1 : period.Closes + passed, Unseen = false } : after, null);
        }

        var sinceOpen = step.Time.SinceOpen;
        var endedBefore = period.SinceOpen < sinceOpen;
        if (!endedBefore && period.SinceOpen != sinceOpen && !isClose)
        {
            return (after, null);
        }

        var atEnd = endedBefore ? freshness.Before : freshness.Now;
        var wasSeen = !period.Unseen && drivers.Any(factor => atEnd.Priced[factor]);
        return wasSeen ? (null, (endedBefore ? period : after).WithLags(atEnd.Lags)) : (isClose ? null : after with { Unseen = true }, null);
    }

    private void Settle(string book, StepRecord record, StepPeriod ended, IEngineOutput output)
    {
        foreach (var (index, promise) in ended.Period.Promises.Index().Where(_ => Array.TrueForAll(ended.Period.Earned, double.IsFinite)))
        {
            foreach (var (level, confidence) in settings.Confidences.Index())
            {
                var outcome = new Outcome(promise.Var[level], promise.Es[level], ended.Period.Pnl(promise));
                output.StepScored(new(book, promise.Model, Main: index == 0, promise.Status, Horizon, confidence, ended.AsOf, outcome) { IsBlurred = ended.IsBlurred });
                if (Scored == ScoredSteps.Sample && promise.Status != ModelStatus.Warming && !ended.IsBlurred)
                {
                    record.Trailing[level].Add(outcome);
                }
            }
        }
    }

    private sealed record StepRecord(List<StepPeriod> Periods, TrailingWindow[] Trailing)
    {
        public DateTime NextAt { get; set; }
    }
}
