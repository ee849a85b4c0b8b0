using System.Globalization;
using System.Net;
using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Http;
using static StreamRisk.Tests.Monitor.Http.DailyMonitor;

namespace StreamRisk.Tests.Monitor.Http;

public sealed class PastViewsTests : IDisposable
{
    private readonly DailyMonitor daily = new();

    private MonitorProcess Monitor => daily.Process;

    public void Dispose() => daily.Dispose();

    [Fact]
    public void The_backtest_follows_the_positions_and_counts_in_nothing_live()
    {
        var backtest = Monitor.Get<BacktestView>(Route("backtest"));
        Assert.Equal(("ewma", 240, LastDay), (backtest.Model, backtest.Periods.Count, backtest.Periods[^1].Time));
        Assert.Equal(-990.10, backtest.Periods[^1].Pnl, 0.01);
        Assert.Contains(backtest.Periods.TakeLast(20), period => -period.Pnl > period.Var);

        Assert.Equal(("[]", "[]"), (Monitor.Text(Route("history")), Monitor.Text("/api/breaches")));
        Assert.Equal(0, Monitor.Get<JsonElement>("/api/models").GetProperty("scores").GetArrayLength());
        Assert.Matches(@"(?m)^streamrisk_recent_exceptions\{.*\} 0$", Monitor.Text("/metrics"));

        daily.Broker.Position(Book, "A", -2000);
        Wait.Until(() => Math.Abs(Monitor.Get<BacktestView>(Route("backtest")).Periods[^1].Pnl - 1980.20) < 0.01, "a backtest of the new position");
    }

    [Fact]
    public void The_CSV_has_the_backtest_and_then_the_published_figures_exactly_with_the_name_as_text()
    {
        var risk = Monitor.Get<Forecast[]>("/api/forecasts")[0].Risk[^1];
        daily.Broker.Tick("A", LastDay.AddHours(12), 102);
        daily.Broker.Flush();
        Wait.Until(() => Monitor.Get<HistoryPoint[]>(Route("history")).Length == 1, "a scored day");

        const string Name = "\"'=cmd|' -c \"\"x\"\", y\"";
        var lines = Monitor.Text(Route("history.csv")).TrimEnd().Split('\n');
        Assert.Equal("time,universe,book,source,horizon,horizon_bars,confidence,currency,var,es,pnl,exception,backtest_model,backtest_leaves_out", lines[0]);
        Assert.Equal(1 + 240, lines.Length);
        Assert.StartsWith($"2021-02-03T00:00:00Z,u,{Name},backtest,1 day,1,0.99,USD,", lines[^2], StringComparison.Ordinal);
        Assert.EndsWith(",0,ewma,", lines[^2], StringComparison.Ordinal);
        Assert.Equal(string.Create(CultureInfo.InvariantCulture, $"2021-02-04T00:00:00Z,u,{Name},live,1 day,1,0.99,USD,{risk.Var:R},{risk.Es:R},2000,0,,"), lines[^1]);

        Monitor.Http.DefaultRequestHeaders.Authorization = null;
        Assert.Equal(HttpStatusCode.Unauthorized, Monitor.StatusOf(Route("history.csv")));
    }

    [Fact]
    public void A_history_that_has_gone_takes_away_the_backtest_and_nothing_else()
    {
        File.Delete(daily.History);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, Monitor.StatusOf(Route("backtest")));
        Assert.Equal(HttpStatusCode.OK, Monitor.StatusOf(Route("history.csv")));
        Assert.Equal(HttpStatusCode.NotFound, Monitor.StatusOf("/api/history.csv?book=nobody"));
    }
}
