using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Scoring;

internal sealed record ScorerState(double[] Confidences, IReadOnlyDictionary<string, BookRecordState> Books, LogBasis? Basis = null);

/// <summary>Scores each forecast against the P&amp;L that followed, of the positions that it was made for, over periods that do not overlap.</summary>
internal sealed class Scorer
{
    private readonly UniverseSettings settings;
    private readonly Instruments instruments;
    private readonly ModelSet models;
    private readonly SymbolMap map;
    private readonly LogBasis basis;
    private readonly Dictionary<string, BookRecord> records = [];

    public Scorer(UniverseSettings settings, Instruments instruments, ModelSet models, BookTree books, ScorerState? saved, SymbolMap map)
    {
        this.settings = settings;
        this.instruments = instruments;
        this.models = models;
        this.map = map;
        basis = LogBasis.Of(settings);
        var levels = settings.Confidences.Select(confidence => confidence.Level).ToList();
        bool Runs(string model) => models.All.Any(run => run.Label == model);
        foreach (var (name, state) in (saved?.Books ?? new Dictionary<string, BookRecordState>()).Where(book => books.Find(book.Key) is not null))
        {
            var periods = from period in state.Periods
                          where settings.Horizons.Contains(period.Horizon) && levels.SequenceEqual(saved!.Confidences)
                          select period with { Promises = [.. period.Promises.Where(promise => Runs(promise.Model))] };
            var trailing = state.Trailing.Where(kept => Runs(kept.Series.Model) && settings.Horizons.Contains(kept.Series.Horizon) && levels.Contains(kept.Series.Confidence));
            records[name] = new(settings.HealthWindow, state with { Periods = [.. periods], Trailing = [.. trailing] }, map);
            if (saved!.Basis != basis)
            {
                records[name].Log = new([]);
            }
        }
    }

    /// <summary>The listings of the open periods, as they are whenever this is enumerated.</summary>
    public IEnumerable<int> Followed => records.Values.SelectMany(record => record.Periods.Values).SelectMany(period => period.Exposures.Symbols);

    /// <summary>Whether the book's forecast of the last close begins a period.</summary>
    public bool Awaits(Book book, int horizon) => PeriodOf(book, horizon) is null or { IsWaiting: true };

    public Health HealthOf(string book) => records.GetValueOrDefault(book)?.Health ?? new();

    public void Begin(Book book, int horizon, Exposures exposures, IReadOnlyList<Promise> promises)
    {
        var record = records.GetValueOrDefault(book.Name) ?? (records[book.Name] = new(settings.HealthWindow, null, map));
        record.Periods[horizon] = new(horizon, promises, exposures, new double[exposures.Symbols.Length]);
    }

    /// <summary>Takes each open period through a closed bar, and scores those that it ends.</summary>
    public void Close(IReadOnlyList<Book> books, Func<Period, Period> advance, DateTime end, IEngineOutput output)
    {
        foreach (var horizon in settings.Horizons)
        {
            foreach (var book in books)
            {
                if (PeriodOf(book, horizon) is not { } open)
                {
                    continue;
                }

                var record = records[book.Name];
                var period = record.Periods[horizon] = advance(open);
                if (period.IsOver)
                {
                    record.Periods.Remove(horizon);
                }

                if (period is { IsOver: true, Observed: true, IsAsForecast: true })
                {
                    Settle(book, record, period, end, output);
                }
            }
        }
    }

    /// <summary>The closes on which the open periods of these positions rest have changed, so they are not scored.</summary>
    public void Abandon(Func<int, bool> changed)
    {
        foreach (var record in records.Values)
        {
            foreach (var period in record.Periods.Values.Where(period => period.Exposures.Symbols.Any(changed)).ToList())
            {
                record.Periods[period.Horizon] = period with { Promises = [] };
            }
        }
    }

    /// <summary>Whether the open period's loss is beyond its VaR. Null if it has none, or has run on into a gap.</summary>
    /// <param name="soFar">Takes a period through the open bar.</param>
    /// <param name="warnings">Receives one warning for the period.</param>
    public bool? LossBeyondVar(Book book, Func<Period, Period> soFar, DateTime time, IEngineOutput? warnings)
    {
        if (PeriodOf(book, settings.Horizons[0]) is not { } open
            || open.Promises.FirstOrDefault(promise => promise.Model == models.Main.Label) is not { } promise
            || soFar(open) is not { IsAsForecast: true } period)
        {
            return null;
        }

        var beyond = -period.Pnl(promise) > promise.Var[^1];
        if (beyond && warnings is not null && !promise.Warned)
        {
            records[book.Name].Periods[open.Horizon] = open with { Promises = [.. open.Promises.Select(each => each == promise ? each with { Warned = true } : each)] };
            warnings.Breach(Exceeded(BreachKinds.VarWarning, book, period, promise, settings.Confidences.Count - 1, time));
        }

        return beyond;
    }

    public IReadOnlyList<TrailingScores> Trailing() =>
    [
        .. from record in records
           from series in record.Value.Trailing
           where models.All.Any(run => run.Label == series.Key.Model && run.Role != ModelRole.Yardstick)
           select new TrailingScores(record.Key, series.Key, series.Value.Outcomes.ToArray()),
    ];

    /// <summary>A copy of each book's log.</summary>
    public Dictionary<string, ScoredPeriod[]> Logs() => records.ToDictionary(record => record.Key, record => record.Value.Log.ToArray());

    public ScorerState Save() =>
        new([.. settings.Confidences.Select(confidence => confidence.Level)], records.ToDictionary(record => record.Key, record => record.Value.Save()), basis);

    private Period? PeriodOf(Book book, int horizon) => records.GetValueOrDefault(book.Name)?.Periods.GetValueOrDefault(horizon);

    private void Settle(Book book, BookRecord record, Period period, DateTime end, IEngineOutput output)
    {
        var judged = false;
        foreach (var promise in period.Promises)
        {
            var run = models.All.First(run => run.Label == promise.Model);
            var pnl = period.Pnl(promise);
            var counts = promise.Status != ModelStatus.Warming;
            judged |= counts && run.Role == ModelRole.Main && period.Horizon == settings.Horizons[0];
            for (var level = run.Role == ModelRole.Yardstick ? promise.Var.Length - 1 : 0; level < promise.Var.Length; level++)
            {
                var confidence = settings.Confidences[level];
                var outcome = new Outcome(promise.Var[level], promise.Es[level], pnl);
                if (counts)
                {
                    record.Add(new(run.Label, period.Horizon, confidence.Level), outcome);
                }

                if (run.Role == ModelRole.Main && basis.Covers(period.Horizon, confidence.Level))
                {
                    record.Log.Add(new(end, outcome));
                }

                if (run.Role != ModelRole.Yardstick)
                {
                    output.Scored(new(book.Name, run.Label, run.Role == ModelRole.Main, promise.Status, period.Horizon, confidence, end, outcome));
                }

                if (run.Role == ModelRole.Main && outcome.Breached)
                {
                    output.Breach(Exceeded(BreachKinds.VarException, book, period, promise, level, end));
                }
            }
        }

        if (judged)
        {
            Judge(record, period.Horizon);
        }
    }

    private void Judge(BookRecord record, int horizon)
    {
        var top = settings.Confidences[^1];
        var hs = settings.Model.IsVine() ? record.Outcomes(new(Names.Of(ModelKind.Hs), horizon, top.Level)) : [];
        record.Health = record.Health.Next(record.Outcomes(new(models.Main.Label, horizon, top.Level)), top, hs);
    }

    private Breach Exceeded(string kind, Book book, Period period, Promise promise, int level, DateTime time) => new()
    {
        Id = FactId.Of(kind, promise.ForecastId, period.Horizon, settings.Confidences[level].Level),
        Kind = kind,
        State = BreachStates.Occurred,
        Universe = settings.Name,
        Book = book.Name,
        Time = time,
        Confidence = settings.Confidences[level].Level,
        Horizon = period.Horizon,
        Threshold = promise.Var[level],
        Observed = -period.Pnl(promise),
        ForecastId = promise.ForecastId,
        Contributors = LimitWatch.Largest(period.Losses(promise, instruments.Listings)),
    };
}
