using System.Globalization;
using Prometheus;
using StreamRisk.Configuration;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Metrics;

/// <summary>The registry behind <c>/metrics</c>. Counters follow the committed events, and gauges are read off the board at each scrape.</summary>
internal sealed class MonitorMetrics
{
    public const string Prefix = "streamrisk_";

    private readonly Lock scraping = new();

    public MonitorMetrics(
        MonitorSettings settings, CommittedEvents events, Board board, TrailingStatistics trailing, MonitorHealth health, ClusterLink link, TimeProvider time)
    {
        var factory = Prometheus.Metrics.WithCustomRegistry(Registry);
        var gauges = new GaugeSweep(factory);
        var (books, universes, backtests, operations) = (new BookGauges(gauges), new UniverseGauges(gauges), new BacktestGauges(gauges), new OperationGauges(gauges, factory));
        var (clocks, started) = (new ClockGauges(gauges), time.GetUtcNow().UtcDateTime);
        var progress = new ProgressGauges(gauges, factory);
        EventCounters.Subscribe(factory, events, board);
        Registry.AddBeforeCollectCallback(() =>
        {
            lock (scraping)
            {
                foreach (var universe in settings.Universes)
                {
                    clocks.Write(universe.Settings, board[universe.Settings.Name], time.GetUtcNow().UtcDateTime);
                }

                foreach (var universe in board.All)
                {
                    universes.Write(universe);
                    books.Write(universe);
                }

                backtests.Write(trailing.All());
                operations.Write(health, link, started);
                progress.Write(health, board.All.Select(universe => universe.Settings.Name), time.GetUtcNow().UtcDateTime);
                gauges.Sweep();
            }
        });
    }

    public CollectorRegistry Registry { get; } = Prometheus.Metrics.NewCustomRegistry();

    public static string Label(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";

    public static double Timestamp(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    public static double Flag(bool value) => value ? 1 : 0;
}
