using System.Globalization;
using StreamRisk.Contracts;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor.Http;

/// <summary>A monitor with a token, on a daily history of long ago in which a share goes from 100 to 101 and back, and has one crash.</summary>
internal sealed class DailyMonitor : IDisposable
{
    public const string Token = "open-sesame";
    public const string Book = "=cmd|' -c \"x\", y";
    public static readonly DateTime LastDay = new(2021, 2, 3, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder folder = new();

    public DailyMonitor()
    {
        var rows = Enumerable.Range(0, 400).Select(ago => string.Create(CultureInfo.InvariantCulture, $"{LastDay.AddDays(-ago):yyyy-MM-dd},{(100 + ago % 2) * (ago > 5 ? 1.1 : 1)}\n"));
        History = folder.Write("daily.csv", "date,A\n" + string.Concat(rows.Reverse()));
        Process = MonitorProcess.Run(folder.Write("config.yaml", $$"""
            {{Broker.Yaml()}}
            http: { token: {{Token}} }
            universes:
              u:
                symbols: [A]
                bar: 1d
                history: daily.csv
                model: { name: vine, estimation: mle, scenarios: 1024 }
                books: { '{{Book.Replace("'", "''", StringComparison.Ordinal)}}': { positions: { A: 1000 } } }
            """));
        Process.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        Wait.Until(() => Process.Get<Forecast[]>("/api/forecasts").Length > 0, "the first forecast");
    }

    public TestBroker Broker { get; } = new(tickPartitions: 1);

    public MonitorProcess Process { get; }

    public string History { get; }

    public static string Route(string name) => $"/api/{name}?book={Uri.EscapeDataString(Book)}";

    public void Dispose()
    {
        Process.Dispose();
        Broker.Dispose();
        folder.Dispose();
    }
}
