using StreamRisk.Engine.Messages;
using StreamRisk.Pricing.Instruments;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Ledger.Examples;

namespace StreamRisk.Engine.Tests.Ledger;

public class ActionTests
{
    [Fact]
    public void A_split_that_is_declared_late_puts_right_the_holdings_and_the_days_pnl()
    {
        var desk = new Desk(Days("A", Book("b", ("A", 10)))).Close(100).Close(26).Declare(2, split: 4);
        desk.IsWorth(1040);
        desk.HasEarned(40);
    }

    [Fact]
    public void A_start_of_day_load_is_not_split_again()
    {
        var settings = Days("A", Book("b", ("A", 10))) with { Schedule = new Timetable([(9, 16)], TimeSpan.FromDays(1)).ToSchedule() };
        new Desk(settings).Declare(1, split: 4).Close(100).Trade(Day(1).AddHours(6), "b", "A", 40).Close(26).HasEarned(40);
    }

    [Fact]
    public void A_roll_is_no_gain() => new Desk(Days("A FX", Book("b", ("A", 1))).Abroad(new Future(1000))).Declare(2, roll: 3).Close(70, 1).Close(73, 1).HasEarned(0);

    [Fact]
    public void A_dividend_is_converted_at_the_latest_rate() =>
        new Desk(Days("A FX", Book("b", ("A", 10))).Abroad()).Declare(2, dividend: 2).Close(100, 1).Close(98, 1.5).HasEarned(1470 + 30 - 1000);

    [Fact]
    public void A_second_declaration_replaces_the_first_of_its_kind_and_leaves_the_others() =>
        new Desk(Days("A", Book("b", ("A", 10)))).Declare(2, split: 3, dividend: 2).Declare(2, split: 2).Declare(2, split: 2).Close(100).Close(49).HasEarned(0);

    [Fact]
    public void A_split_of_1_withdraws_all_actions_of_its_date() =>
        new Desk(Days("A", Book("b", ("A", 10)))).Declare(2, split: 2, dividend: 2).Close(100).Close(99).Declare(2, split: 1).HasEarned(-10);

    [Theory]
    [InlineData(100)]
    [InlineData(25)]
    public void A_split_within_the_history_multiplies_an_older_position_whether_or_not_the_history_is_adjusted(double before) =>
        new Desk(Days("A")).Warm(DailyHistory(before, before, 25, 25)).Trade(Day(1), "b", "A", 10).Declare(2, split: 4).Close(25).IsWorth(1000);

    [Fact]
    public void A_split_before_a_symbols_first_price_multiplies_an_older_position() =>
        new Desk(Days("A")).Trade(Day(-9), "b", "A", 10).Declare(-5, split: 4).Close(25).IsWorth(1000);

    [Fact]
    public void A_configured_position_is_in_the_historys_shares_while_it_is_valued_at_the_historys_price()
    {
        var desk = new Desk(Minutes("A B", Book("b", ("A", 10)))).Declare(1, split: 4).Warm([new(0, Day(1).AddSeconds(-30), 100)]);
        desk.Tick(Day(1).AddHours(5), Silent, 100).IsWorth(1000);
    }

    [Fact]
    public void A_split_of_any_age_multiplies_the_holdings() =>
        new Desk(Days("A")).Trade(Day(1), "b", "A", 10).Walk(300).Declare(2, split: 4).Close(100).IsWorth(4000);

    [Theory]
    [InlineData(40, true)]
    [InlineData(50, false)]
    public void A_dividend_a_roll_or_a_corrected_close_reaches_back_256_closes(int day, bool late)
    {
        var desk = new Desk(Days("A")).Walk(300).Declare(day, dividend: 1).Declare(day, roll: 1).Correct("A", Date(day), 100);
        Assert.Equal(Enumerable.Repeat(RejectReasons.Late, late ? 3 : 0), desk.Refusals);
    }

    [Fact]
    public void The_close_before_today_can_be_corrected_after_more_than_256_closes()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 10)))) { Now = Day(1).AddMinutes(-2) };
        desk.Close(100).Close(Silent).Walk(300).Close(103).Correct("A", Date(0), 102).HasEarned(10);
        Assert.Empty(desk.Refusals);
    }
}
