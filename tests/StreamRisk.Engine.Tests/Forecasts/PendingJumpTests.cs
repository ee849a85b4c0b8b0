using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Tests.Forecasts;

public class PendingJumpTests
{
    private readonly Desk desk = new(Desk.Minutes("A B", Desk.Book("a", ("A", 10)) with { Limits = new() { Loss = 50 } }, Desk.Book("b", ("B", 10))));
    private readonly TickGate gate;
    private long offset;

    public PendingJumpTests()
    {
        gate = new(desk.Settings, (in Tick _, string reason, string _) => desk.Refusals.Add(reason));
        foreach (var second in Enumerable.Range(1, 100))
        {
            Print(0, second, 100);
            Print(1, second, 50);
        }
    }

    [Fact]
    public void A_live_forecast_shows_one_print_and_its_cost_at_once_and_is_not_moved_by_it()
    {
        Print(0, 101, 1);
        var forecast = desk.Last("a");
        Assert.Equal([new PendingJump("A", Desk.Start.AddSeconds(101), 1, -990)], forecast.Pending);
        Assert.Equal(1000, forecast.Value);
        Assert.Null(desk.Last("b").Pending);
    }

    [Fact]
    public void Its_bar_closes_without_it_and_says_that_it_is_pending()
    {
        Print(0, 101, 1);
        OthersTrade(102, 130);
        var bar = desk.Forecasts.Last(forecast => forecast is { Kind: ForecastKinds.Bar, Book: "a" });
        Assert.Equal((Desk.Start.AddMinutes(2), 0), (bar.AsOf, bar.Pnl));
        Assert.Equal(-990, Assert.Single(bar.Pending!).Pnl);
        Assert.Empty(desk.Of(BreachKinds.Limit));
    }

    [Fact]
    public void It_is_still_pending_after_a_restart()
    {
        Print(0, 101, 1);
        OthersTrade(102, 130);
        desk.Restart();
        desk.Refresh();
        Assert.Equal(-990, Assert.Single(desk.Last("a").Pending!).Pnl);
    }

    [Fact]
    public void A_trade_at_the_old_price_ends_it()
    {
        Print(0, 101, 1);
        OthersTrade(102, 130);
        Print(0, 131, 100);
        Assert.Null(desk.Last("a").Pending);
        Assert.Equal(["bad-print"], desk.Refusals);
    }

    [Fact]
    public void A_second_print_makes_it_a_crash_that_breaches_at_once()
    {
        Print(0, 101, 80);
        OthersTrade(102, 130);
        Print(0, 131, 80);
        Assert.Equal(200, Assert.Single(desk.Of(BreachKinds.Limit)).Observed!.Value, 9);
        Assert.Null(desk.Last("a").Pending);
    }

    private void OthersTrade(int from, int through)
    {
        for (var second = from; second <= through; second++)
        {
            Print(1, second, 50);
        }
    }

    private void Print(int symbol, int second, double price)
    {
        gate.Offer(new(symbol, Desk.Start.AddSeconds(second), price, offset++), trusted: true);
        desk.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, gate.Drain(), gate.Watermark, default, Idle: false)).Refresh();
    }
}
