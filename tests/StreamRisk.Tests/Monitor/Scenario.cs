using System.Globalization;
using System.Text.Json;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Offline;
using StreamRisk.Monitor.Simulation;
using StreamRisk.Refits;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor;

/// <summary>A broker, a configuration, simulated ticks, and what a backtest of those ticks says.</summary>
internal sealed class Scenario : IDisposable
{
    public const string Universes = """
        universes:
          u:
            symbols: [BANK1, BANK2, TECH1]
            bar: 1m
            model: { scenarios: 2048, window: 300 }
            books:
              desk/long: { positions: { BANK1: 100, BANK2: 200, TECH1: 50 }, limits: { var: 55, loss: 30 } }
              desk/pair: { positions: { BANK1: 100, TECH1: -30 } }
        """;

    public static readonly DateTime Start = new(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder folder = new();

    public Scenario(TestBroker broker, int bars, string idleAfter = "2s", string client = "", string universes = Universes, string kafka = "")
    {
        (Broker, Config) = (broker, folder.Write("config.yaml", broker.Yaml(client, idleAfter, kafka) + universes));
        var market = new SimulatedMarket(seed: 3);
        for (var step = 1; step <= 3 * bars; step++)
        {
            market.Step();
            Ticks.AddRange(Enumerable.Range(0, 3).Select(symbol => (symbol, Start.AddSeconds(20 * step - symbol), Math.Round(market.Prices[symbol], 4))));
        }

        Ticks.Sort((a, b) => a.Time.CompareTo(b.Time));
        var rows = Ticks.Select(tick => string.Create(CultureInfo.InvariantCulture, $"{Rfc3339.Of(tick.Time)},{SimulatedMarket.Symbols[tick.Symbol]},{tick.Price}\n"));
        File = folder.Write("ticks.csv", "time,symbol,price\n" + string.Concat(rows));
        (Forecasts, Breaches) = (broker.Tail<Forecast>(broker.Forecasts), broker.Tail<Breach>(broker.Breaches));
    }

    /// <summary>Set STREAMRISK_LONG for the whole of a test that otherwise runs in a short form.</summary>
    public static bool Long => Environment.GetEnvironmentVariable("STREAMRISK_LONG") is { Length: > 0 };

    public TestBroker Broker { get; }

    public string Config { get; }

    public string File { get; }

    public List<(int Symbol, DateTime Time, double Price)> Ticks { get; } = [];

    public TopicTail<Forecast> Forecasts { get; }

    public TopicTail<Breach> Breaches { get; }

    public string Write(string name, string text) => folder.Write(name, text);

    /// <summary>Sends the ticks of the bars after <paramref name="after"/> and through <paramref name="through"/>, each symbol to a partition of its own.</summary>
    public void Send(int after, int through)
    {
        foreach (var (symbol, time, price) in Ticks.Where(tick => tick.Time > Start.AddMinutes(after) && tick.Time <= Start.AddMinutes(through)))
        {
            Broker.Tick(SimulatedMarket.Symbols[symbol], time, price, partition: symbol);
        }

        Broker.Flush();
    }

    public void AwaitBar(int bar) => Forecasts.Await(forecast => forecast is { Kind: ForecastKinds.Bar, Book: "desk" } && forecast.AsOf >= Start.AddMinutes(bar));

    /// <summary>Through this bar, the topics hold what the engine says of the same ticks offline, and on a real broker nothing twice.</summary>
    public void AssertAsOffline(int bars)
    {
        var (expected, end) = (new Collected(), Start.AddMinutes(bars));
        using var pool = new RefitPool(1);
        foreach (var universe in ConfigurationFile.Load(Config).Universes)
        {
            using var fits = new PooledFits(pool, wait: true);
            var run = new OfflineRun(universe.Settings, fits, expected);
            Ticks.FindAll(tick => tick.Time <= end.AddMinutes(2)).ForEach(tick => run.Tick(tick.Symbol, tick.Time, tick.Price));
            run.Finish();
        }

        Assert.Contains(expected.Breaches, breach => breach.Kind == BreachKinds.Limit);
        AssertSame(expected.Forecasts, Forecasts, forecast => forecast.Id, forecast => forecast.Kind == ForecastKinds.Bar && forecast.AsOf <= end);
        AssertSame(expected.Breaches, Breaches, breach => breach.Id, breach => breach.Time <= end);
    }

    public void Dispose()
    {
        Forecasts.Dispose();
        Breaches.Dispose();
        Broker.Dispose();
        folder.Dispose();
    }

    private void AssertSame<T>(List<T> offline, TopicTail<T> tail, Func<T, string> id, Func<T, bool> counts)
    {
        var expected = offline.Where(counts).ToList();
        Wait.Until(() => tail.All.Where(counts).DistinctBy(id).Count() >= expected.Count, $"{expected.Count} of {typeof(T).Name}");
        Assert.Equal(
            expected.Select(message => JsonSerializer.Serialize(message, Wire.Json)).Order(StringComparer.Ordinal),
            tail.Records.Where(record => counts(record.Message)).Select(record => record.Json).Distinct().Order(StringComparer.Ordinal));
        if (Broker.Embedded is null)
        {
            Assert.Empty(tail.All.CountBy(id).Where(each => each.Value > 1).ToList());
        }
    }

    private sealed class Collected : IEngineOutput
    {
        public List<Forecast> Forecasts { get; } = [];

        public List<Breach> Breaches { get; } = [];

        public void Forecast(Forecast forecast) => Forecasts.Add(forecast);

        public void Breach(Breach breach) => Breaches.Add(breach);
    }
}
