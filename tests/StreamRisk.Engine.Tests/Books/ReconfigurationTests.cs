using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Tests.Ledger;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Ledger.Examples;

namespace StreamRisk.Engine.Tests.Books;

public class ReconfigurationTests
{
    [Fact]
    public void A_changed_position_is_a_trade_at_the_restart()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 10)))).Close(100).Close(101);
        desk.Restart(Minutes("A", Book("b", ("A", 30))));
        desk.Close(103).HasEarned(10 * 3 + 20 * 2);
    }

    [Fact]
    public void A_book_that_is_taken_out_is_closed_and_its_day_still_counts_for_its_parent()
    {
        var desk = new Desk(Minutes("A", Book("p"), Book("p/b", ("A", 10)))).Close(100).Close(101);
        desk.Restart(Minutes("A", Book("p")));
        desk.Close(105).HasEarned(10, "p");
        desk.IsWorth(0, "p");
    }

    [Fact]
    public void A_book_that_is_taken_out_keeps_what_the_topic_gave_it()
    {
        var desk = new Desk(Minutes("A B", Book("b", ("A", 10), ("B", 10)))).Close(100, 100).Position("b", "B", 3);
        desk.Restart(Minutes("A B"));
        desk.Close(100, 100).IsWorth(300);
    }

    [Fact]
    public void A_position_that_moves_to_the_topic_while_the_monitor_is_down_is_not_closed()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 10)))).Close(100);
        desk.Restart(Minutes("A", Book("b")), startedAt: Start.AddSeconds(100));
        desk.Apply(new PositionSet("b", "A", 10, Claims: true, desk.Record("positions", Start.AddSeconds(80)))).Close(101).IsWorth(1010);
    }

    [Fact]
    public void A_position_that_is_taken_out_is_closed_though_the_topic_has_one_for_tomorrow()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 10)))).Close(100).Trade(Day(1), "b", "A", 5);
        desk.Restart(Minutes("A", Book("b")));
        desk.Close(100).IsWorth(0);
    }

    [Fact]
    public void A_currency_that_is_put_right_converts_the_days_trades_too()
    {
        var desk = new Desk(Minutes("A FX")).Close(100, 2).Position("b", "A", 10).Close(101, 2);
        desk.Restart(Minutes("A FX").Abroad());
        desk.HasEarned(20);
    }

    [Fact]
    public void Money_of_a_book_that_is_no_longer_rebalanced_is_not_taken_for_shares()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 1_000_000)) with { Rebalanced = true })).Close(100).Close(99);
        desk.Restart(Minutes("A", Book("b", ("A", 10_000))));
        desk.HasEarned(-10_000);
    }

    [Fact]
    public void Another_bar_length_does_not_count_old_trades_in_the_days_pnl()
    {
        var desk = new Desk(Days("A")).Close(50).Position("b", "A", 10).Close(60).Close(100);
        desk.Restart(Minutes("A"));
        desk.Close(100).Close(101).HasEarned(10);
    }

    [Fact]
    public void Another_bar_length_with_a_newer_history_keeps_a_configured_position_split()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 10)))).Close(100).Declare(2, split: 4);
        desk.Restart(desk.Settings with { Schedule = new ContinuousSchedule(BarLength.Day) });
        desk.Warm(DailyHistory(25, 25, 25, 25)).Close(25).IsWorth(1000);
    }
}
