using Prometheus;

namespace StreamRisk.Monitor.Metrics;

/// <summary>Gauges that are written anew for each scrape. A series that was not written disappears, as a removed book's must.</summary>
internal sealed class GaugeSweep(IMetricFactory factory)
{
    private HashSet<Gauge.Child> before = [], now = [];

    /// <summary>A null is unknown, and gives no series.</summary>
    public delegate void Setter(double? value, params string[] labels);

    public Setter Define(string name, string help, params string[] labelNames)
    {
        var gauge = factory.CreateGauge(MonitorMetrics.Prefix + name, help, labelNames, new() { SuppressInitialValue = true });
        return (value, labels) =>
        {
            if (value is { } known)
            {
                var series = gauge.WithLabels(labels);
                series.Set(known);
                now.Add(series);
            }
        };
    }

    public void Sweep()
    {
        foreach (var series in before.Except(now))
        {
            series.Remove();
        }

        (before, now) = (now, []);
    }
}
