using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Timeline;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>Days at a desk, with the values and the P&amp;L that its broker would state. Each history ends at noon, at a price of 100.</summary>
public class BrokerStatementTests
{
    private static readonly DateTime Noon = Utc("2024-05-10 12:00");
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly UniverseSettings Long = Minutes("A B", Book("b", ("A", 10_000)) with { Limits = new(DayLoss: 20_000) });

    [Fact]
    public void What_a_history_did_earlier_today_is_no_part_of_the_days_PnL()
    {
        var timeline = new Timeline(Long).History(Through(Noon, 60, Minute), left => [100 + left, 100]);
        Assert.Equal(-5000, timeline.Tick(Noon.AddSeconds(30), 99.5, 100).Last("b").DayPnl!.Value, 1e-6);
        Assert.Equal(-10_000, timeline.Close(Noon + Minute, 99, 100).Last("b").DayPnl!.Value, 1e-6);
        Assert.Empty(timeline.LimitStates());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void A_sale_during_an_outage_comes_after_the_fall_that_preceded_it(int readBeforeBar)
    {
        var timeline = Begin(Long).Restart(Noon + 40 * Minute);
        for (var bar = 1; bar <= 30; bar++)
        {
            if (bar == readBeforeBar)
            {
                timeline.Position(Noon + 30.5 * Minute, "b", "A", 0);
            }

            timeline.Close(Noon + bar * Minute, 100 - 0.1 * bar, 100);
        }

        timeline.Close(Noon + 31 * Minute, 96, 100);
        Assert.Equal(-30_000, timeline.Last("b").DayPnl!.Value, 1e-6);
        Assert.Equal(985_000, timeline.Desk.Forecasts.Single(forecast => forecast.AsOf == Noon + 15 * Minute).Value!.Value, 1e-6);
        Assert.Equal([BreachStates.Opened], timeline.LimitStates());
    }

    [Fact]
    public void The_forecast_of_the_last_bar_of_a_backlog_stands_until_something_changes()
    {
        var timeline = Begin(Long).Restart(Noon + 40 * Minute).Close(Noon + Minute, 99, 100).Position(Noon + 1.5 * Minute, "b", "A", 0).Close(Noon + 2 * Minute, 99, 100);
        Assert.Equal(ForecastKinds.Bar, timeline.Refresh(Noon + 40 * Minute).Last("b").Kind);
    }

    [Fact]
    public void A_purchase_is_priced_at_its_moment_though_older_bars_are_open()
    {
        var timeline = Begin(Long with { Books = [Book("b") with { Limits = new(DayLoss: 5000) }] })
            .Tick(Noon + 0.5 * Minute, 100, 100)
            .Tick(Noon + 1.5 * Minute, 99, 100)
            .Position(Noon + 2.2 * Minute, "b", "A", 10_000)
            .Close(Noon + 3 * Minute, 99, 100);
        Assert.Equal(990_000, timeline.Last("b").Value!.Value, 1e-6);
        Assert.Equal(0, timeline.Last("b").DayPnl!.Value, 1e-6);
        Assert.Empty(timeline.LimitStates());
    }

    [Fact]
    public void A_days_loss_outlasts_a_bar_in_which_the_book_holds_only_an_unknown_symbol()
    {
        var timeline = Begin(Long)
            .Close(Noon + Minute, 97, 100)
            .Position(Noon + 1.2 * Minute, "b", "A", 0)
            .Position(Noon + 1.3 * Minute, "b", "TYPO", 1)
            .Close(Noon + 2 * Minute, 97, 100)
            .Position(Noon + 2.2 * Minute, "b", "TYPO", 0)
            .Close(Noon + 3 * Minute, 97, 100);
        Assert.Equal(-30_000, timeline.Last("b").DayPnl!.Value, 1e-6);
        Assert.Equal([BreachStates.Opened], timeline.LimitStates());
    }

    [Fact]
    public void A_split_that_is_declared_a_bar_late_leaves_no_loss()
    {
        var timeline = Begin(Long).Close(Noon + Minute, 50, 100).Declare(new("A", Noon + 0.5 * Minute, Split: 2)).Close(Noon + 2 * Minute, 50, 100);
        Assert.Equal(1_000_000, timeline.Last("b").Value!.Value, 1e-6);
        Assert.Equal(0, timeline.Last("b").DayPnl!.Value, 1e-6);
        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], timeline.LimitStates());
    }

    [Fact]
    public void A_rebalanced_book_trades_in_money()
    {
        var timeline = Begin(Long with { Books = [Book("b", ("A", 100_000)) with { Rebalanced = true }] }).Tick(Noon.AddSeconds(10), 101, 100);
        var universe = timeline.Desk.Universe;
        var (before, after) = universe.Inquiries.WhatIf(universe.Books.Find("b")!, new Dictionary<string, double> { ["A"] = 10_000 });
        Assert.Equal(10_000, after.Value!.Value - before.Value!.Value, 1e-6);

        timeline.Position(Noon.AddSeconds(20), "b", "A", 110_000).Tick(Noon.AddSeconds(30), 101, 100);
        Assert.Equal(110_000, timeline.Last("b").Value!.Value, 1e-6);
        Assert.Equal(1000, timeline.Last("b").DayPnl!.Value, 1e-6);
    }

    [Fact]
    public void A_book_that_leaves_the_configuration_keeps_what_the_topic_gave_it()
    {
        var firm = Book("firm") with { Limits = new(Var: 1000) };
        var timeline = Begin(Long with { Books = [firm, Book("firm/desk") with { Limits = new(Var: 90_000) }] })
            .Position(Noon.AddSeconds(5), "firm/desk", "A", 10_000)
            .Position(Noon.AddSeconds(6), "firm/desk", "B", 100)
            .Restart(Noon.AddSeconds(10), Long with { Books = [firm] })
            .Position(Noon.AddSeconds(20), "firm/desk", "B", 101)
            .Tick(Noon.AddSeconds(21), 100, 100);
        Assert.Equal(1_010_100, timeline.Last("firm").Value!.Value, 1e-6);
        Assert.Equal([BreachStates.Opened], timeline.LimitStates());
    }

    [Fact]
    public void A_configured_position_that_is_raised_over_its_limit_opens_a_breach_at_the_restart()
    {
        UniverseSettings Holding(double shares) => Long with { Books = [Book("b", ("A", shares)) with { Limits = new(Var: 1000) }] };
        var timeline = Begin(Holding(100));
        Assert.Empty(timeline.LimitStates());
        Assert.Equal([BreachStates.Opened], timeline.Restart(Noon.AddSeconds(10), Holding(10_000)).Refresh(Noon.AddSeconds(15)).LimitStates());
    }

    [Fact]
    public void A_parent_is_incomplete_when_a_childs_position_is_refused()
    {
        var timeline = Begin(Long with { Books = [Book("firm/a", ("A", 100))], MaxBooks = 2 })
            .Position(Noon.AddSeconds(5), "firm/b", "A", 1_000_000)
            .Refresh(Noon.AddSeconds(6));
        Assert.Equal([RejectReasons.TooManyBooks], timeline.Desk.Refusals);
        Assert.True(timeline.Last("firm").Incomplete);
    }

    private static Timeline Begin(UniverseSettings settings) => new Timeline(settings).History(Through(Noon, 60, Minute), left => [100 + left % 2, 100 - left % 2]);
}
