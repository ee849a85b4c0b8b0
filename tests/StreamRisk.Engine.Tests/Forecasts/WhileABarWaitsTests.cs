using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Tests.Forecasts;

/// <summary>Between a bar's end and its close, when the ticks of the next have begun.</summary>
public class WhileABarWaitsTests
{
    [Fact]
    public void A_live_forecast_shows_the_next_bars_prices_and_the_close_keeps_its_own()
    {
        var desk = Holding(new());
        var end = desk.Now.AddMinutes(1);
        var day = desk.Last("b").DayPnl!.Value;
        desk.TickAhead(end, 101).TickAhead(end.AddSeconds(1), 103).Refresh();
        Assert.Equal((ForecastKinds.Live, end.AddSeconds(1), 1030, 20), (desk.Last("b").Kind, desk.Last("b").AsOf, desk.Last("b").Value, desk.Last("b").Pnl));
        Assert.Equal(day + 30, desk.Last("b").DayPnl!.Value, 1e-9);

        desk.Tick(end.AddSeconds(1), double.NaN);
        Assert.Equal((ForecastKinds.Bar, end, 1010, 10), (desk.Last("b").Kind, desk.Last("b").AsOf, desk.Last("b").Value, desk.Last("b").Pnl));
        Assert.Equal((ForecastKinds.Live, 1030), (desk.Refresh().Last("b").Kind, desk.Last("b").Value));
    }

    [Fact]
    public void A_partition_that_has_run_far_ahead_is_not_shown()
    {
        var desk = Holding(new());
        desk.TickAhead(desk.Now.AddSeconds(30), 101).TickAhead(desk.Now.AddMinutes(5), 150).Refresh();
        Assert.Equal(1010, desk.Last("b").Value);
    }

    [Fact]
    public void A_loss_in_the_next_bar_opens_its_limit_at_once_and_the_close_before_does_not_clear_it()
    {
        var desk = Holding(new(Loss: 100));
        var end = desk.Now.AddMinutes(1);
        desk.TickAhead(end, 100).TickAhead(end.AddSeconds(1), 80).Refresh();
        Assert.Equal([(BreachStates.Opened, 200)], desk.Of(BreachKinds.Limit).Select(breach => (breach.State, breach.Observed)));
        Assert.Single(desk.Tick(end.AddSeconds(1), double.NaN).Refresh().Of(BreachKinds.Limit));
    }

    [Fact]
    public void A_loss_in_the_waiting_bar_opens_once_and_clears_after_its_close()
    {
        var desk = Holding(new(Loss: 100));
        var end = desk.Now.AddMinutes(1);
        desk.TickAhead(end, 80).Refresh().TickAhead(end.AddSeconds(1), 80).Refresh().Tick(end.AddSeconds(1), double.NaN).Refresh();
        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], desk.Of(BreachKinds.Limit).Select(breach => breach.State));
    }

    [Fact]
    public void At_midnight_the_days_profit_begins_anew()
    {
        var desk = new Desk(Desk.Minutes("A", Desk.Book("b", ("A", 10)), Desk.Book("money", ("A", 1000)) with { Rebalanced = true })) { Now = Desk.Start.AddMinutes(-3) };
        desk.Close(100).Close(110).TickAhead(Desk.Start, 125).TickAhead(Desk.Start.AddSeconds(1), 130).Refresh();
        Assert.Equal(50, desk.Last("b").DayPnl!.Value, 1e-9);
        Assert.Equal(40, desk.Last("money").DayPnl!.Value, 1e-9);
    }

    private static Desk Holding(Limits limits) => new Desk(Desk.Minutes("A", Desk.Book("b", ("A", 10)) with { Limits = limits })).Walk(30).Close(100);
}
