using System.Globalization;
using StreamRisk.Engine.Messages;
using StreamRisk.Monitor.Publishing;

namespace StreamRisk.Monitor.Simulation;

/// <summary>The demo's market, at one bar a second of the wall clock: first its past, as files, and then its ticks.</summary>
internal sealed class DemoMarket
{
    private const int HistoryBars = 1000;
    private const int TicksPerBar = 4;

    // One crash is sure to come early, so that a visitor sees a breach.
    private const int FirstCrash = 20;

    private readonly SimulatedMarket market = new(seed: 7);
    private readonly List<double[]> past = [];
    private readonly DateTime start;
    private int bar;

    public DemoMarket(DateTime now)
    {
        start = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond));
        while (past.Count <= HistoryBars)
        {
            market.Step();
            past.Add([.. market.Prices]);
        }
    }

    /// <summary>Writes <c>history.csv</c> and <c>config.yaml</c>, and gives the latter's path.</summary>
    public string Write(string folder)
    {
        Directory.CreateDirectory(folder);
        var rows = past.Select((prices, row) =>
            string.Join(',', prices.Select(price => price.ToString("F4", CultureInfo.InvariantCulture)).Prepend(Rfc3339.Of(start.AddSeconds(row - HistoryBars)))));
        File.WriteAllLines(Path.Combine(folder, "history.csv"), rows.Prepend($"time,{string.Join(',', SimulatedMarket.Symbols)}"));

        var path = Path.Combine(folder, "config.yaml");
        using var template = typeof(DemoMarket).Assembly.GetManifestResourceStream("demo.yaml")!;
        using var config = File.Create(path);
        template.CopyTo(config);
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

                publisher.Flush();
            }
        }
    }
}
