using StreamRisk.Contracts;
using StreamRisk.Monitor.Boards;
using StreamRisk.Tests.Support;
using static System.FormattableString;

namespace StreamRisk.Tests.Monitor.Http;

/// <summary>A monitor on a daily history of long ago, whose bars stay open because no partition is ever found idle.</summary>
public sealed class TodayTests : IDisposable
{
    private static readonly DateTime LastClose = new(2021, 2, 3, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder folder = new();
    private readonly TestBroker broker = new(tickPartitions: 1);
    private readonly MonitorProcess monitor;

    public TodayTests()
    {
        folder.Write("daily.csv", "date,A\n" + string.Concat(Enumerable.Range(0, 100).Select(ago => Invariant($"{LastClose.AddDays(-ago):yyyy-MM-dd},{100 + ago % 2}\n")).Reverse()));
        monitor = MonitorProcess.Run(folder.Write("config.yaml", $$"""
            {{broker.Yaml(idleAfter: "10m")}}
            symbols: [A]
            bar: 1d
            model: ewma
            filterBadPrints: false
            refresh: 100ms
            history: daily.csv
            books: { b: { positions: { A: 10000 }, limits: { var: 22000 } } }
            """));
        Wait.Until(() => monitor.Get<Forecast[]>("/api/forecasts").Length > 0, "the first forecast");
    }

    public void Dispose()
    {
        monitor.Dispose();
        broker.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void A_crash_raises_the_one_day_var_and_its_breach_stands()
    {
        Assert.Equal(new(IntradayBases.Close, LastClose), monitor.Get<Forecast[]>("/api/forecasts")[0].Intraday);
        foreach (var second in Enumerable.Range(1, 10))
        {
            broker.Tick("A", LastClose.AddHours(12).AddSeconds(second), 85);
        }

        broker.Flush();
        Wait.Until(() => monitor.Get<DayPoint[]>("/api/today?book=b") is [_, .., { DayPnl: -150_000 }], "the crash");

        // A variance of 1%² gains 3.4% of (ln 0.85)², and loses half a day's 3.4%: a volatility of 3.16%, on 850,000.
        var trail = monitor.Get<DayPoint[]>("/api/today?book=b");
        Assert.Equal(850_000 * (1 - Math.Exp(-2.326 * 0.0316)), trail[^1].Var, 1500.0);
        Assert.Equal(ForecastKinds.Bar, trail[0].Kind);
        Assert.Equal([BreachStates.Opened], monitor.Get<Breach[]>("/api/breaches").Where(breach => breach.Kind == BreachKinds.Limit).Select(breach => breach.State));
    }

    [Fact]
    public void The_forecasts_made_within_the_day_have_a_trailing_score_of_their_own()
    {
        foreach (var hour in Enumerable.Range(1, 5 * 24))
        {
            broker.Tick("A", LastClose.AddHours(hour), 100 + 0.2 * (hour % 5));
        }

        broker.Flush();
        Wait.Until(() => monitor.Text("/api/models").Contains("\"model\":\"intraday\"", StringComparison.Ordinal), "a score");
        Wait.Until(() => monitor.Text("/metrics").Split('\n').Any(line => line.StartsWith("streamrisk_backtest_bars{", StringComparison.Ordinal) && line.Contains("model=\"intraday\"", StringComparison.Ordinal)), "its metric");
    }
}
