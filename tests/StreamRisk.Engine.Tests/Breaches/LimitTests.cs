using StreamRisk.Contracts;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Ledger.Examples;

namespace StreamRisk.Engine.Tests.Breaches;

/// <summary>When limits are checked, and what an unknown figure does to them. A share's VaR is about a quarter of a dollar.</summary>
public class LimitTests
{
    private const string Opened = BreachStates.Opened;
    private const string Cleared = BreachStates.Cleared;

    private static readonly Limits OnVar = new(Var: 100);

    [Fact]
    public void A_position_that_lasts_a_millisecond_between_refreshes_opens_and_clears_a_breach_of_its_parent()
    {
        var desk = Limited(OnVar).Walk(60);
        var time = desk.Now.AddSeconds(10);
        desk.Trade(time, "p/b", "A", 10_000).Trade(time.AddMilliseconds(1), "p/b", "A", 1).Close(desk.Prices);
        Assert.Equal([Opened, Cleared], States(desk));
        Assert.All(desk.Of(BreachKinds.Limit), breach => Assert.Contains(desk.Forecasts, forecast => forecast.Id == breach.ForecastId));
    }

    [Fact]
    public void Positions_without_a_time_are_each_checked_as_they_come()
    {
        var desk = Limited(OnVar).Walk(60);
        desk.Apply(new PositionSet("p/b", "A", 10_000, Claims: true, desk.Record("positions")));
        desk.Apply(new PositionSet("p/b", "A", 1, Claims: true, desk.Record("positions")));
        Assert.Equal([Opened, Cleared], States(desk));
    }

    [Fact]
    public void Changes_that_wait_for_their_time_are_checked_once_after_a_restart()
    {
        var desk = Limited(OnVar).Walk(60);
        desk.Trade(desk.Now.AddSeconds(10), "p/b", "A", 10_000).Trade(desk.Now.AddSeconds(11), "p/b", "A", 1).Restart();
        desk.Close(desk.Prices).Restart();
        Assert.Equal([Opened, Cleared], States(desk.Walk(1).Refresh()));
    }

    [Fact]
    public void The_legs_of_a_hedge_that_name_one_time_open_no_breach_between_them()
    {
        var desk = Limited(OnVar).Walk(60);
        var time = desk.Now.AddSeconds(10);
        Assert.Empty(States(desk.Trade(time, "p/b", "A", 10_000).Trade(time, "p/hedge", "A", -10_000).Walk(1)));
    }

    [Fact]
    public void A_late_change_opens_a_breach_for_its_moment_which_the_present_positions_clear()
    {
        var desk = Limited(OnVar).Walk(60);
        desk.Trade(desk.Now.AddMinutes(-5), "p/b", "A", 2).Trade(desk.Now.AddMinutes(-10), "p/b", "A", 10_000);
        Assert.Equal([Opened], States(desk));
        Assert.Equal([Opened, Cleared], States(desk.Refresh()));
    }

    [Fact]
    public void A_late_change_does_not_clear_the_breach_of_the_present_positions()
    {
        var desk = Limited(OnVar).Walk(60).Position("p/b", "A", 10_000);
        Assert.Equal([Opened], States(desk.Trade(desk.Now.AddMinutes(-10), "p/b", "A", 2).Refresh()));
    }

    [Fact]
    public void A_limit_that_a_restart_lowers_is_breached_without_a_tick()
    {
        var desk = Limited(OnVar).Walk(60);
        desk.Restart(Limited(new(Var: 0.01)).Settings);
        desk.Universe.Refresh(desk.Now, Watching.Closes, desk);
        Assert.Equal([Opened], States(desk));
    }

    [Fact]
    public void In_a_fast_replay_a_loss_counts_only_at_the_close()
    {
        var desk = Limited(new(DayLoss: 5)).Close(100, 100);
        desk.Tick(desk.Now.AddSeconds(1), 90, 100).Universe.Refresh(desk.Now, Watching.Closes, desk);
        Assert.Empty(States(desk));
        Assert.Equal([Opened], States(desk.Close(90, 100)));
    }

    [Fact]
    public void The_limit_on_a_bars_loss_counts_its_trades()
    {
        var desk = Limited(new(Loss: 5)).Close(100, 100);
        Assert.Equal([Opened], States(desk.Trade(desk.Now.AddSeconds(1), "p/b", "B", 10, price: 101).Close(100, 100)));
    }

    [Fact]
    public void Before_the_first_close_no_limit_is_ok_and_no_figure_is_0()
    {
        var forecast = Limited(new(100, 100, 100, 100)).Mark(100, 100).Last("p");
        Assert.Equal(Enumerable.Repeat(("unknown", (double?)null), 4), forecast.Limits!.Select(use => (use.State, use.Observed)));
        Assert.Equal((null, null, 0), (forecast.Pnl, forecast.DayPnl, forecast.Risk.Count));
    }

    [Fact]
    public void No_limit_of_an_incomplete_book_is_ok() =>
        Assert.Equal(Enumerable.Repeat("unknown", 4), Limited(new(100, 100, 100, 100)).Walk(60).Position("p/b", "ZZZ", 1).Last("p").Limits!.Select(use => use.State));

    [Fact]
    public void A_risk_that_leaves_something_out_opens_a_breach_and_does_not_clear_it()
    {
        var desk = Limited(OnVar).Walk(60).Position("p/b", "ZZZ", 1).Position("p/b", "A", 10_000).Position("p/b", "A", 1).Walk(1);
        Assert.Equal([Opened], States(desk));
        Assert.Equal("breached", desk.Last("p").Limits![0].State);
        Assert.Equal([Opened, Cleared], States(desk.Position("p/b", "ZZZ", 0)));
    }

    [Fact]
    public void A_loss_that_leaves_something_out_opens_a_breach_and_does_not_clear_it()
    {
        var desk = Limited(new(DayLoss: 5)).Position("p/b", "B", 1).Close(100, Silent).Close(90, Silent).Close(100, Silent).Mark(100, 100);
        Assert.Equal([Opened], States(desk));
        Assert.Equal([Opened, Cleared], States(desk.Close(100, 100)));
    }

    [Fact]
    public void A_risk_that_is_unknown_while_the_models_start_anew_clears_no_breach()
    {
        var desk = Limited(OnVar).Walk(60).Position("p/b", "A", 10_000);
        desk.Restart(desk.Settings with { Schedule = Days("A").Schedule });
        Assert.Equal([Opened], States(desk.Position("p/b", "A", 1).Walk(2).Refresh()));
        Assert.Equal((null, "breached"), (desk.Last("p").Limits![0].Observed, desk.Last("p").Limits![0].State));
    }

    private static Desk Limited(Limits limits) => new(Minutes("A B", Book("p") with { Limits = limits }, Book("p/b", ("A", 1))));

    private static IEnumerable<string> States(Desk desk) => desk.Of(BreachKinds.Limit).Select(breach => breach.State);
}
