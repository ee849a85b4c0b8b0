using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Ticks;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Engine.Tests;

/// <summary>Drives one universe a bar at a time, and keeps all that it says.</summary>
internal sealed class Desk : IEngineOutput, IFitSource
{
    public static readonly DateTime Start = new(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);
    private long offset;

    public Desk(UniverseSettings settings) => (Universe, Prices) = (new(settings), [.. settings.Symbols.Select(_ => 100.0)]);

    public Universe Universe { get; private set; }

    public UniverseSettings Settings => Universe.Settings;

    public double[] Prices { get; set; }

    /// <summary>The end of the last closed bar.</summary>
    public DateTime Now { get; set; } = Start;

    public Func<FitJob, bool> FitIsDone { get; set; } = _ => true;

    public LateFit LateFit { get; set; }

    public List<Forecast> Forecasts { get; } = [];

    public List<Forecast> Overtaken { get; } = [];

    public List<Breach> Breaches { get; } = [];

    public List<ModelFit> Fits { get; } = [];

    public List<Score> Scores { get; } = [];

    public List<Score> StepScores { get; } = [];

    public List<string> Refusals { get; } = [];

    public static UniverseSettings Minutes(string symbols, params BookSettings[] books) => new()
    {
        Name = "u",
        Symbols = symbols.Split(' '),
        Schedule = new ContinuousSchedule(BarLength.Of(TimeSpan.FromMinutes(1))),
        Books = books,
        Model = new() { Kind = ModelKind.Ewma, Scenarios = 2048 },
    };

    public static UniverseSettings Days(string symbols, params BookSettings[] books) => Minutes(symbols, books) with { Schedule = new ContinuousSchedule(BarLength.Day) };

    public static BookSettings Book(string name, params (string Symbol, double Quantity)[] positions) => new(name, positions.ToDictionary());

    public static string Json(object? value) => JsonSerializer.Serialize(value, Wire.Json);

    public Forecast Last(string book) => Forecasts.Last(forecast => forecast.Book == book);

    public List<Breach> Of(string kind) => Breaches.FindAll(breach => breach.Kind == kind);

    /// <summary>Closes a bar at these prices. NaN is no tick.</summary>
    public Desk Close(params double[] prices)
    {
        Now = Settings.Schedule.After(Now).End;
        Send(prices, Now, Now.AddTicks(1));
        return this;
    }

    /// <summary>Ticks within the open bar, and the refresh that follows.</summary>
    public Desk Mark(params double[] prices)
    {
        Send(prices, Now.AddSeconds(1), Now.AddTicks(1));
        return Refresh();
    }

    /// <summary>Ticks at this time, before which no more will come.</summary>
    public Desk Tick(DateTime time, params double[] prices)
    {
        Send(prices, time, time);
        return this;
    }

    /// <summary>Ticks at this time, from a partition that has not been read that far.</summary>
    public Desk TickAhead(DateTime time, params double[] prices)
    {
        Send(prices, time, Now);
        return this;
    }

    public Desk Refresh()
    {
        Universe.Refresh(Now.AddTicks(offset++), Watching.Prices, this);
        return this;
    }

    /// <summary>Normal returns with a correlation of one half.</summary>
    public Desk Walk(int bars, ulong seed = 1, double volatility = 0.001)
    {
        var random = new Rng(seed);
        for (var bar = 0; bar < bars; bar++)
        {
            var market = random.NextNormal();
            Close([.. Prices.Select(price => price * Math.Exp(volatility * Math.Sqrt(0.5) * (market + random.NextNormal())))]);
        }

        return this;
    }

    public Desk Position(string book, string symbol, double quantity, bool claims = true)
    {
        Universe.Apply(new PositionSet(book, symbol, quantity, claims, new("positions", 0, offset++, book, "", Now.AddSeconds(2))), this);
        return Refresh();
    }

    /// <summary>A position that names its time. No refresh follows.</summary>
    public Desk Trade(DateTime time, string book, string symbol, double quantity, double? price = null) =>
        Apply(new PositionSet(book, symbol, quantity, Claims: true, Record("positions"), time, price));

    public Desk Correct(string symbol, DateOnly date, double close) => Apply(new CloseCorrected(Settings.CloseOn(symbol, date, close), Record("actions")));

    /// <summary>The next record of a topic, written now unless this says when.</summary>
    public Origin Record(string topic, DateTime? written = null) => new(topic, 0, offset++, null, "", written ?? Now.AddSeconds(2));

    public void Declare(CorporateAction action) => Universe.Apply(new ActionDeclared(action, new("actions", 0, offset++, null, "")), this);

    /// <summary>Applies a journal entry, and closes the bars that it lets close.</summary>
    public Desk Apply(JournalEvent entry)
    {
        Universe.Apply(entry, this);
        Settle();
        return this;
    }

    public Desk Warm(IEnumerable<Tick> history, HistoryJoin join = HistoryJoin.OtherSource)
    {
        if (Universe.Warm(history, (in Tick _, string reason, string _) => Refusals.Add(reason), join) > 0)
        {
            Now = Universe.Bars.ClosedThrough;
        }

        Settle();
        return this;
    }

    public void Restart(UniverseSettings? settings = null, DateTime? startedAt = null) => Restore(Stored.Write(Universe.Save()), settings, startedAt);

    public void Restore(byte[] snapshot, UniverseSettings? settings = null, DateTime? startedAt = null) =>
        Universe = new(settings ?? Settings, UniverseState.Read(snapshot, settings ?? Settings), startedAt ?? Now.AddSeconds(3));

    public void Settle()
    {
        while (!Universe.Settled && Universe.Step(this, LateFit, this))
        {
        }
    }

    void IFitSource.Start(FitJob job)
    {
    }

    FitResult? IFitSource.Result(FitJob job) => FitIsDone(job) ? job.Run(new() { MaxDegreeOfParallelism = 1 }) : null;

    void IEngineOutput.Forecast(Forecast forecast) => Forecasts.Add(forecast);

    void IEngineOutput.Overtaken(Forecast forecast) => Overtaken.Add(forecast);

    void IEngineOutput.Breach(Breach breach) => Breaches.Add(breach);

    void IEngineOutput.Fit(ModelFit fit) => Fits.Add(fit);

    void IEngineOutput.Scored(Score score) => Scores.Add(score);

    void IEngineOutput.StepScored(Score score) => StepScores.Add(score);

    void IEngineOutput.Refused(Origin origin, string reason, string detail, int count) => Refusals.Add(reason);

    private void Send(double[] prices, DateTime time, DateTime watermark)
    {
        var ticked = Enumerable.Range(0, prices.Length).Where(symbol => !double.IsNaN(prices[symbol])).ToList();
        ticked.ForEach(symbol => Prices[symbol] = prices[symbol]);
        var columns = new PriceColumns(
            [.. ticked.Select(symbol => Settings.Symbols[symbol])], [.. ticked.Select(_ => time.Ticks)], [.. ticked.Select(symbol => prices[symbol])],
            [.. ticked.Select(_ => offset++)], [.. ticked.Select(_ => 1)], [.. ticked.Select(_ => time.Ticks)]);
        Universe.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, columns, watermark, default, false), this);
        Settle();
    }
}
