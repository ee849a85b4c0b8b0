using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Markets;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Scoring;

/// <param name="Bars">The number of bars closed since forecasts began. A period of h bars starts at each multiple of h.</param>
/// <param name="Returns">By horizon and symbol, the log return of the open period so far.</param>
internal sealed record ScorerState(long Bars, double[] Confidences, IReadOnlyDictionary<int, double[]> Returns, IReadOnlyDictionary<string, BookRecordState> Books);

/// <summary>Scores each forecast against the P&amp;L that followed, of the positions that it was made for, over periods that do not overlap.</summary>
internal sealed class Scorer
{
    private readonly UniverseSettings settings;
    private readonly ModelSet models;
    private readonly SymbolMap map;
    private readonly Dictionary<int, double[]> returns;
    private readonly Dictionary<string, BookRecord> records = [];
    private long bars;

    public Scorer(UniverseSettings settings, ModelSet models, BookTree books, ScorerState? saved, SymbolMap map)
    {
        (this.settings, this.models, this.map, bars) = (settings, models, map, saved?.Bars ?? 0);
        returns = settings.Horizons.ToDictionary(horizon => horizon, horizon => map.Move(saved?.Returns.GetValueOrDefault(horizon), 0));
        var levels = settings.Confidences.Select(confidence => confidence.Level).ToList();
        bool Runs(string model, int horizon) => returns.ContainsKey(horizon) && models.All.Any(run => run.Label == model);
        foreach (var (name, state) in (saved?.Books ?? new Dictionary<string, BookRecordState>()).Where(book => books.Find(book.Key) is not null))
        {
            var promises = state.Promises.Where(promise => Runs(promise.Model, promise.Horizon) && levels.SequenceEqual(saved!.Confidences));
            var trailing = state.Trailing.Where(kept => Runs(kept.Series.Model, kept.Series.Horizon) && levels.Contains(kept.Series.Confidence));
            records[name] = new(settings.HealthWindow, state with { Promises = [.. promises], Trailing = [.. trailing] }, map);
        }
    }

    public bool PeriodStarts(int horizon) => bars % horizon == 0;

    public Health HealthOf(string book) => records.GetValueOrDefault(book)?.Health ?? new();

    public void Expect(Book book, ModelRun run, int horizon, Exposures exposures, TailRisk[] tails, string? forecastId) =>
        RecordOf(book).Promises.Add(new(run.Label, horizon, run.Model.Standing.Status, forecastId, exposures, [.. tails.Select(tail => tail.Var)], [.. tails.Select(tail => tail.Es)]));

    public void Close(IReadOnlyList<Book> books, Valuation close, DateTime end, IEngineOutput output)
    {
        if (!close.Comparable)
        {
            bars = 0;
            returns.Values.ToList().ForEach(period => Array.Clear(period));
            records.Values.ToList().ForEach(record => record.Promises.Clear());
            return;
        }

        bars++;
        foreach (var horizon in settings.Horizons)
        {
            var period = returns[horizon] = SoFar(horizon, close);
            if (PeriodStarts(horizon))
            {
                var growth = Growth(period);
                foreach (var book in books)
                {
                    Settle(book, horizon, growth, end, output);
                }

                Array.Clear(period);
            }
        }
    }

    /// <summary>By symbol, the P&amp;L of one unit of money over the open period of the first horizon.</summary>
    public double[] OpenGrowth(Valuation now) => Growth(SoFar(settings.Horizons[0], now));

    /// <summary>Whether the open period's loss is beyond its VaR. Null if it has none. With an output, warns once.</summary>
    public bool? LossBeyondVar(Book book, double[] growth, DateTime time, IEngineOutput? output)
    {
        var promises = records.GetValueOrDefault(book.Name)?.Promises ?? [];
        var index = promises.FindIndex(promise => promise.Model == models.Main.Label && promise.Horizon == settings.Horizons[0]);
        if (index < 0)
        {
            return null;
        }

        var beyond = -promises[index].Exposures.Pnl(growth) > promises[index].Var[^1];
        if (beyond && output is not null && !promises[index].Warned)
        {
            promises[index] = promises[index] with { Warned = true };
            output.Breach(Exceeded(BreachKinds.VarWarning, book, promises[index], settings.Confidences.Count - 1, growth, time));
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

    public ScorerState Save() => new(
        bars,
        [.. settings.Confidences.Select(confidence => confidence.Level)],
        returns.ToDictionary(period => period.Key, period => period.Value.ToArray()),
        records.ToDictionary(record => record.Key, record => record.Value.Save()));

    private BookRecord RecordOf(Book book) => records.TryGetValue(book.Name, out var record) ? record : records[book.Name] = new(settings.HealthWindow, null, map);

    private double[] SoFar(int horizon, Valuation now) => [.. returns[horizon].Zip(now.Returns, (before, since) => before + since)];

    private double[] Growth(double[] logReturns) => [.. logReturns.Select(each => Exposures.Growth(each, settings.Linear))];

    private void Settle(Book book, int horizon, double[] growth, DateTime end, IEngineOutput output)
    {
        var (record, judged) = (RecordOf(book), false);
        foreach (var promise in record.Promises.Where(promise => promise.Horizon == horizon))
        {
            var (run, pnl) = (models.All.First(run => run.Label == promise.Model), promise.Exposures.Pnl(growth));
            var counts = promise.Status != ModelStatus.Warming;
            judged |= counts && run.Role == ModelRole.Main && horizon == settings.Horizons[0];
            for (var level = run.Role == ModelRole.Yardstick ? promise.Var.Length - 1 : 0; level < promise.Var.Length; level++)
            {
                var (confidence, outcome) = (settings.Confidences[level], new Outcome(promise.Var[level], promise.Es[level], pnl));
                if (counts)
                {
                    record.Add(new(run.Label, horizon, confidence.Level), outcome);
                }

                if (run.Role != ModelRole.Yardstick)
                {
                    output.Scored(new(book.Name, run.Label, run.Role == ModelRole.Main, promise.Status, horizon, confidence, end, outcome));
                }

                if (run.Role == ModelRole.Main && outcome.Breached)
                {
                    output.Breach(Exceeded(BreachKinds.VarException, book, promise, level, growth, end));
                }
            }
        }

        record.Promises.RemoveAll(promise => promise.Horizon == horizon);
        if (judged)
        {
            Judge(record, horizon);
        }
    }

    private void Judge(BookRecord record, int horizon)
    {
        var top = settings.Confidences[^1];
        var hs = settings.Model.Kind is ModelKind.Vine or ModelKind.GasVine ? record.Outcomes(new(Names.Of(ModelKind.Hs), horizon, top.Level)) : [];
        record.Health = record.Health.Next(record.Outcomes(new(models.Main.Label, horizon, top.Level)), top, hs);
    }

    private Breach Exceeded(string kind, Book book, Promise promise, int level, double[] growth, DateTime time) => new()
    {
        Id = FactId.Of(kind, promise.ForecastId, promise.Horizon, settings.Confidences[level].Level),
        Kind = kind,
        State = BreachStates.Occurred,
        Universe = settings.Name,
        Book = book.Name,
        Time = time,
        Confidence = settings.Confidences[level].Level,
        Horizon = promise.Horizon,
        Threshold = promise.Var[level],
        Observed = -promise.Exposures.Pnl(growth),
        ForecastId = promise.ForecastId,
        Contributors = LimitWatch.Largest(promise.Exposures.Losses(growth, settings.Symbols)),
    };
}
