using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Offline;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Monitor.Backtests;

/// <param name="LeftOut">Symbols of the book that are missing from some or all of the periods.</param>
internal sealed record BacktestedPast(string Model, IReadOnlyList<ScoredPeriod> Periods, IReadOnlyList<string> LeftOut)
{
    /// <summary>Some of those are options or bonds.</summary>
    public bool LeavesOutDerived { get; init; }

    /// <summary>Why there are no periods, if a backtest would mislead.</summary>
    public string? Refusal { get; init; }
}

/// <summary>
/// Walks an engine of its own through the end of a history, with one book's present positions. It has only the book's symbols and
/// a model that needs no fit, so that it is done in seconds.
/// </summary>
internal static class PositionsBacktest
{
    private const string Whole = "book";
    private const int MostScenarios = 4096;

    public static ModelSpec ModelOf(UniverseSettings universe) => universe.Model with
    {
        Kind = universe.Model.IsFitted() ? ModelKind.Ewma : universe.Model.Kind,
        Scenarios = Math.Min(universe.Model.Scenarios, MostScenarios),
    };

    /// <param name="history">Gives the ticks of some symbols, in time order. They are read several times.</param>
    public static BacktestedPast Run(UniverseSettings universe, HeldPositions held, Func<IReadOnlyList<string>, IEnumerable<Tick>> history)
    {
        var settings = Narrow(universe, held);
        var outcomes = new Collector(held.LeftOut);
        if (settings.Symbols.Count > 0)
        {
            var ticks = history(settings.Symbols);
            var start = StartOf(settings, ticks);
            var run = new OfflineRun(settings with { Actions = ActionsNotIn(settings, ticks) }, new NoFits(), outcomes);
            run.Warm(ticks.TakeWhile(tick => tick.Time <= start), HistoryJoin.SameSeries);
            foreach (var tick in ticks.SkipWhile(tick => tick.Time <= start))
            {
                run.Tick(tick.Symbol, tick.Time, tick.Price, tick.Size);
            }

            run.Finish();
        }

        return new(settings.Model.Name, outcomes.Log.ToArray(), [.. outcomes.LeftOut]) { LeavesOutDerived = held.Derived.Count > 0 };
    }

    private static UniverseSettings Narrow(UniverseSettings universe, HeldPositions held)
    {
        var symbols = held.Money.Keys.Union(held.Quantities.Keys).ToList();
        var rates = symbols.SelectMany(symbol => universe.Of(symbol).Rates ?? []).Select(step => step.Symbol);
        return universe with
        {
            Intraday = null,
            Symbols = [.. universe.Symbols.Intersect(symbols.Concat(rates))],
            Books = [new($"{Whole}/money", held.Money) { Rebalanced = true }, new($"{Whole}/quantities", held.Quantities)],
            Model = ModelOf(universe),
            Horizons = [universe.Horizons[0]],
            Confidences = [universe.Confidences[^1]],
            Challengers = [],
            Stresses = [],
            Instruments = universe.Instruments.ToDictionary(symbol => symbol.Key, symbol => symbol.Value with { Options = null }),
            Derived = new Dictionary<string, DerivedTerms>(),
            Curves = new Dictionary<string, CurveSettings>(),
            Expected = [],
        };
    }

    /// <summary>The close at which the first period begins.</summary>
    private static DateTime StartOf(UniverseSettings settings, IEnumerable<Tick> ticks)
    {
        var closes = ticks.Select(tick => settings.Schedule.TryLocate(tick.Time, out var bar) ? bar.End : default).Where(end => end != default).Distinct();
        return closes.TakeLast(PeriodLog.Length * settings.Horizons[0] + 1).FirstOrDefault();
    }

    /// <summary>An engine asks of a history's prices whether they are adjusted already, but takes ticks for raw.</summary>
    private static List<CorporateAction> ActionsNotIn(UniverseSettings settings, IEnumerable<Tick> ticks)
    {
        if (settings.Actions.Count == 0)
        {
            return [];
        }

        var adjustments = settings.Symbols.ToDictionary(symbol => symbol, _ => new Adjustments([]));
        foreach (var action in settings.Actions)
        {
            adjustments.GetValueOrDefault(action.Symbol)?.Put(action, action.Time);
        }

        var last = new Print?[settings.Symbols.Count];
        foreach (var tick in ticks)
        {
            var symbol = settings.Symbols[tick.Symbol];
            var print = new Print(tick.Time, tick.Price);
            if (last[tick.Symbol] is { } before)
            {
                adjustments[symbol].JudgeAgainstHistory(before, print, settings.Of(symbol).Moves);
            }

            last[tick.Symbol] = print;
        }

        return [.. from placed in adjustments.Values.SelectMany(each => each.Save()) where !placed.InPrices select placed.Action];
    }

    private sealed class Collector(IEnumerable<string> leftOut) : IEngineOutput
    {
        public PeriodLog Log { get; } = new([]);

        public SortedSet<string> LeftOut { get; } = new(leftOut, StringComparer.Ordinal);

        public void Forecast(Forecast forecast)
        {
            if (forecast is { Book: Whole, Risk.Count: > 0 })
            {
                LeftOut.UnionWith(forecast.MissingSymbols ?? []);
            }
        }

        public void Scored(Score score)
        {
            if (score is { Book: Whole, Status: ModelStatus.Ok })
            {
                Log.Add(new(score.Time, score.Outcome));
            }
        }
    }

    private sealed class NoFits : IFitSource
    {
        public void Start(FitJob job) => throw new InvalidOperationException("The model of a backtest needs no fit.");

        public FitResult? Result(FitJob job) => null;
    }
}
