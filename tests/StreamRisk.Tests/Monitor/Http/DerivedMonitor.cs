using System.Globalization;
using System.Net;
using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor.Http;

/// <summary>
/// A monitor with options and a bond, on a daily history in which all goes up and down in turn. It ends on 4 January 2021 with both
/// shares at 100, the volatility at 20% and the rate at 0. The day before, they were 125, 16% and 1%.
/// </summary>
public sealed class DerivedMonitor : IDisposable
{
    /// <summary>Like the bond, it has exactly a year to run.</summary>
    internal const string Call = "A     220104C00100000";

    private readonly TempFolder folder = new();
    private readonly TestBroker broker = new(tickPartitions: 1);

    public DerivedMonitor()
    {
        var rows = Enumerable.Range(0, 300).Select(ago => string.Create(
            CultureInfo.InvariantCulture, $"{new DateTime(2021, 1, 4).AddDays(-ago):yyyy-MM-dd},{(ago % 2 == 0 ? "100,100,20,0" : "125,125,16,1")},1\n"));
        folder.Write("daily.csv", "date,A,B,VOL,RATE,EURUSD\n" + string.Concat(rows.Reverse()));
        Process = MonitorProcess.Run(folder.Write("config.yaml", $$"""
            {{broker.Yaml()}}
            symbols: [A, B, VOL, RATE, EURUSD]
            bar: 1d
            history: daily.csv
            filterBadPrints: false
            watchSplits: false
            model: { name: hs, window: 250 }
            instruments:
              A: { options: { style: european, volatility: VOL, rate: 0 } }
              B: { currency: EUR, options: { style: european, volatility: 0.2, rate: 0 } }
              VOL: { type: volatility, unit: percent }
              RATE: { type: rate, unit: percent }
              BILL: { type: bond, curve: flat, coupon: 0, maturity: 2022-01-04 }
            curves: { flat: { quotes: zero, tenors: { 1Y: RATE } } }
            stresses: { last-day: { replay: { from: 2021-01-03, to: 2021-01-04 } } }
            books:
              call: { positions: { '{{Call}}': 1 } }
              two-calls: { positions: { '{{Call}}': 1, B220104C00100000: 1 } }
              hedged: { positions: { '{{Call}}': 1, A: -54 } }
              bill: { positions: { BILL: 1000000 } }
              mostly-shares: { positions: { A: 10000, BILL: 1000 } }
            """));
        Wait.Until(() => Process.Get<Forecast[]>("/api/forecasts").Length == 5, "the first forecasts");
    }

    internal MonitorProcess Process { get; }

    public void Dispose()
    {
        Process.Dispose();
        broker.Dispose();
        folder.Dispose();
    }

    internal T Answer<T>(string route, string json)
    {
        var (status, body) = Process.Post($"/api/{route}", json);
        Assert.True(status == HttpStatusCode.OK, body.ToString());
        return body.Deserialize<T>(Wire.Json)!;
    }
}
