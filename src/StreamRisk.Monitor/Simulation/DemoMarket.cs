using System.Globalization;
using StreamRisk.Engine.Messages;
using StreamRisk.Monitor.Publishing;

namespace StreamRisk.Monitor.Simulation;

/// <summary>The demo's market, at one bar a second of the wall clock, with its daily one beside it: first their past, as files, and then their ticks.</summary>
internal sealed class DemoMarket
{
    private const int HistoryBars = 1000;
    private const int TicksPerBar = 4;

    // One crash is sure to come early, so that a visitor sees a breach.
    private const int FirstCrash = 20;

    private readonly SimulatedMarket market = new(seed: 7);
    private readonly List<double[]> past = [];
    private readonly DemoDay day;
    private readonly DateTime start;
    private int bar;

    public DemoMarket(DateTime now)
    {
        start = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond));
        day = new(start);
        while (past.Count <= HistoryBars)
        {
            market.Step();
            past.Add([.. market.Prices]);
        }
    }

    /// <summary>Those of both markets.</summary>
    public static IReadOnlyList<string> Symbols { get; } = [.. SimulatedMarket.Symbols, .. DemoDay.Symbols];

    /// <summary>Writes <c>history.csv</c>, <c>closes.csv</c> and <c>config.yaml</c>, and gives the last one's path.</summary>
    public string Write(string folder)
    {
        Directory.CreateDirectory(folder);
        WritePrices(Path.Combine(folder, "history.csv"), SimulatedMarket.Symbols, past.Select((prices, row) => (start.AddSeconds(row - HistoryBars), prices)));
        WritePrices(Path.Combine(folder, "closes.csv"), DemoDay.Symbols, day.Past);

        var path = Path.Combine(folder, "config.yaml");
        File.WriteAllText(path, DemoConfiguration.Of(day));
        return path;
    }

    /// <summary>Never returns but by cancellation.</summary>
    public async Task PublishAsync(TickPublisher publisher, TimeProvider time, CancellationToken stop)
    {
        for (; ; bar++)
        {
            double[] open = [.. market.Prices];
            market.Step(crash: bar == FirstCrash);
            for (var tick = 1; tick <= TicksPerBar; tick++)
            {
                var share = (double)tick / TicksPerBar;
                var due = start.AddSeconds(bar + share);
                await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - time.GetUtcNow().UtcDateTime).Ticks)), time, stop);
                foreach (var (symbol, close) in market.Prices.Index())
                {
                    publisher.Publish(symbol, due, Math.Round(open[symbol] + share * (close - open[symbol]), 4));
                }

                day.PublishThrough(due, publisher, firstSymbol: SimulatedMarket.Symbols.Count);
                publisher.Flush();
            }
        }
    }

    private static void WritePrices(string path, IEnumerable<string> symbols, IEnumerable<(DateTime Time, double[] Prices)> rows)
    {
        var lines = rows.Select(row => string.Join(',', row.Prices.Select(price => price.ToString("F4", CultureInfo.InvariantCulture)).Prepend(Rfc3339.Of(row.Time))));
        File.WriteAllLines(path, lines.Prepend($"time,{string.Join(',', symbols)}"));
    }
}
