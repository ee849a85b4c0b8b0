using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Offline;
using StreamRisk.Engine.Ticks;
using StreamRisk.Models.Specification;
using StreamRisk.Refits;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Studies.Backtesting;

/// <summary>Runs the monitor's engine over a file, once for each model, side by side.</summary>
/// <param name="published">Receives the forecasts of each universe's first model, in order.</param>
internal sealed class Backtest(IReadOnlyList<UniversePlan> plans, IProgress<double> progress, Action<Forecast>? published)
{
    private const int Steps = 1000;
    private readonly long work = plans.SelectMany(plan => plan.Contenders).Sum(contender => Steps * Cost(contender));
    private long done;

    public async Task<BacktestResult> RunAsync(CancellationToken stop)
    {
        using var pool = new RefitPool(Environment.ProcessorCount);
        List<UniverseResult> universes = [];
        var roots = plans.SelectMany(plan => plan.Settings.Books.Select(book => book.Name.Split('/')[0]).Distinct()).ToList();
        var namesClash = roots.Distinct().Count() < roots.Count;
        foreach (var plan in plans)
        {
            var prefix = namesClash ? $"{plan.Settings.Name}:" : "";
            var results = plan.Contenders.Select(
                (contender, index) => new ModelResult(plan, contender, prefix, index == 0 ? published : null)).ToList();
            await Parallel.ForEachAsync(results.OrderByDescending(result => Cost(result.Contender)), stop, (result, cancel) =>
            {
                using var fits = new PooledFits(pool, wait: true, stop: cancel);
                Run(plan, result, fits, cancel);
                return ValueTask.CompletedTask;
            });
            universes.Add(new(plan, results));
        }

        return new(universes);
    }

    /// <summary>Rough relative run times: they pace the progress bar, and start the slowest model first.</summary>
    private static long Cost(Contender contender) => contender.Spec.Kind switch
    {
        ModelKind.Hs => 1,
        ModelKind.Ewma or ModelKind.Fhs => 3,
        ModelKind.GasVine => 20,
        _ => 10,
    };

    private void Run(UniversePlan plan, ModelResult result, PooledFits fits, CancellationToken stop)
    {
        var run = new OfflineRun(plan.SettingsFor(result.Contender, publishes: published is not null), fits, result);
        var positions = new Queue<DatedPosition>(plan.Positions);
        void HoldThrough(DateTime time)
        {
            while (positions.TryPeek(out var next) && next.Time <= time)
            {
                run.Position(next.Book, next.Symbol, next.Time, next.Quantity, next.Price, next.EndsDate, next.Exercised);
                positions.Dequeue();
            }
        }

        if (plan.History is { } history)
        {
            HoldThrough(history.Last);
            run.Warm(history.TicksOf(plan.Settings.Symbols), history.Request.Returns is null ? HistoryJoin.OtherSource : HistoryJoin.ReturnsOnly, history.Quotes());
        }

        using var ticks = plan.File.TicksOf(plan.Settings.Symbols).GetEnumerator();
        var more = ticks.MoveNext();
        IEnumerable<Tick> Through(DateTime end)
        {
            for (; more && ticks.Current.Time <= end; more = ticks.MoveNext())
            {
                stop.ThrowIfCancellationRequested();
                yield return ticks.Current;
            }
        }

        // The quotes of the closing auction's minutes belong to the last bar that is trained on.
        var trained = plan.Training is { Through: var through } ? plan.Settings.Schedule.FinalAt(through) : default;
        if (plan.Training is { } training)
        {
            HoldThrough(training.Through);
            run.Warm(Through(training.Through), HistoryJoin.SameSeries, plan.File.Quotes().TakeWhile(quote => quote.Time <= trained));
        }

        using var quotes = plan.File.Quotes().SkipWhile(quote => quote.Time <= trained).GetEnumerator();
        var moreQuotes = quotes.MoveNext();
        void QuoteThrough(DateTime time)
        {
            for (; moreQuotes && quotes.Current.Time <= time; moreQuotes = quotes.MoveNext())
            {
                stop.ThrowIfCancellationRequested();
                HoldThrough(quotes.Current.Time);
                run.Quote(quotes.Current);
            }
        }

        var (first, step) = (more ? ticks.Current.Offset : 0, 0L);
        foreach (var tick in Through(DateTime.MaxValue))
        {
            QuoteThrough(tick.Time);
            HoldThrough(tick.Time);
            run.Tick(tick.Symbol, tick.Time, tick.Price, tick.Size);
            if (Math.Min(Steps, Steps * (tick.Offset - first) / Math.Max(plan.File.Count - first, 1)) is var reached && reached > step)
            {
                progress.Report((double)Interlocked.Add(ref done, (reached - step) * Cost(result.Contender)) / work);
                step = reached;
            }
        }

        QuoteThrough(DateTime.MaxValue);
        HoldThrough(DateTime.MaxValue);
        run.Finish();
        if (run.Universe.Market.Factors.FirstOrDefault(factor => factor.IsOffScale) is { } stray)
        {
            throw plan.History!.Request.Error($"{stray.ScaleFinding} Put both files in the same units or, if there was a split, declare it under actions.");
        }

        result.Card = run.Universe.Models.Main.Model.Card;
    }
}
