using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Offline;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.Models.Specification;
using StreamRisk.Refits;

namespace StreamRisk.Benchmarks.Derivatives;

/// <param name="Prices">By symbol. NaN for none.</param>
internal sealed record MarketDay(DateOnly Date, double[] Prices)
{
    public DateTime Stamp => Date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);

    public List<OptionQuote> Quotes { get; } = [];

    /// <summary>Each book's whole holdings from this close on, for the books that trade at it.</summary>
    public Dictionary<string, Dictionary<string, double>> Holdings { get; } = [];
}

/// <summary>Books whose positions roll, and the days that they are run through. The first <paramref name="Train"/> are not scored.</summary>
internal sealed record RolledBooks(string Name, UniverseSettings Settings, List<MarketDay> Days, int Train)
{
    public static UniverseSettings Daily(IReadOnlyList<string> symbols) =>
        new() { Name = "books", Symbols = symbols, Schedule = new ContinuousSchedule(BarLength.Day), Books = [], Lateness = TimeSpan.Zero };

    /// <summary>Through the monitor's engine, as <c>backtest</c> does it.</summary>
    public List<Score> Run(ModelSpec model)
    {
        using var pool = new RefitPool(1);
        using var fits = new PooledFits(pool, wait: true);
        var output = new Scores();
        var run = new OfflineRun(Settings with { Model = model, Expected = [.. Days.SelectMany(day => day.Holdings.Values.SelectMany(held => held.Keys))] }, fits, output);
        var history = Days[..Train];
        run.Warm(history.SelectMany(TicksOf), HistoryJoin.SameSeries, history.SelectMany(day => day.Quotes));
        var before = new Dictionary<string, Dictionary<string, double>>();
        foreach (var day in Days[Train..])
        {
            foreach (var (book, held) in day.Holdings)
            {
                foreach (var symbol in held.Keys.Union(before.GetValueOrDefault(book)?.Keys.AsEnumerable() ?? []))
                {
                    run.Position(book, symbol, day.Stamp, held.GetValueOrDefault(symbol));
                }

                before[book] = held;
            }

            TicksOf(day).ToList().ForEach(tick => run.Tick(tick.Symbol, tick.Time, tick.Price));
            day.Quotes.ForEach(run.Quote);
        }

        run.Finish();
        return output.All;
    }

    private static IEnumerable<Tick> TicksOf(MarketDay day) =>
        day.Prices.Select((price, symbol) => new Tick(symbol, day.Stamp, price)).Where(tick => !double.IsNaN(tick.Price));

    private sealed class Scores : IEngineOutput
    {
        public List<Score> All { get; } = [];

        public void Scored(Score score) => All.Add(score);
    }
}
