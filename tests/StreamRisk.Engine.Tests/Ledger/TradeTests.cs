using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Ledger.Examples;

namespace StreamRisk.Engine.Tests.Ledger;

public class TradeTests
{
    [Fact]
    public void A_trade_earns_from_its_own_price() =>
        new Desk(Minutes("A")).Close(100).Trade(Start.AddSeconds(70), "b", "A", 10, price: 98).Close(103).HasEarned(10 * 5);

    [Fact]
    public void A_late_trade_without_a_price_takes_the_markets_at_its_time() =>
        new Desk(Minutes("A")).Close(100).Close(101).Close(105).Trade(Start.AddSeconds(130), "b", "A", 10).HasEarned(10 * 4);

    [Fact]
    public void A_position_that_is_dated_ahead_waits_for_its_time()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 1)))).Close(100).Trade(Start.AddSeconds(150), "b", "A", 10);
        desk.Close(100).IsWorth(100);
        desk.Close(100).IsWorth(1000);
    }

    [Fact]
    public void A_foreign_share_is_paid_for_at_the_rate_of_its_moment() =>
        new Desk(Minutes("A FX").Abroad()).Close(100, 1).Close(100, 1.1).Trade(Start.AddSeconds(130), "b", "A", 10).Close(102, 1.2).HasEarned(1224 - 1100);

    [Fact]
    public void The_gain_of_a_future_that_was_closed_is_converted_at_the_latest_rate() =>
        new Desk(Minutes("A FX", Book("b", ("A", 2))).Abroad(new Future(25))).Close(100, 1).Close(104, 1).Position("b", "A", 0).Close(90, 1.5).HasEarned(200 * 1.5);

    [Fact]
    public void A_position_from_before_the_day_changes_what_the_day_began_with() =>
        new Desk(Days("A")).Close(100).Close(110).Close(111).Trade(Day(-400), "b", "A", 10, price: 7).HasEarned(10);

    [Fact]
    public void An_old_position_does_not_undo_a_later_one_that_closed_it_weeks_ago() =>
        new Desk(Days("A")).Trade(Day(2), "b", "A", 0).Walk(30).Trade(Day(1), "b", "A", 10).IsWorth(0);

    [Fact]
    public void A_purchase_of_last_week_is_not_in_the_first_days_pnl() =>
        new Desk(Minutes("A")).Trade(Day(-7), "b", "A", 10, price: 50).Close(100).Close(101).HasEarned(10);

    [Fact]
    public void A_position_that_is_sold_before_the_first_close_earns_nothing() =>
        new Desk(Minutes("A", Book("b", ("A", 10)))).Mark(100).Position("b", "A", 0).Close(105).HasEarned(0);

    [Fact]
    public void A_foreign_share_earns_nothing_from_its_rate_before_its_first_close() =>
        new Desk(Minutes("A FX", Book("b", ("A", 10))).Abroad()).Close(Silent, 1).Close(100, 2).Close(101, 2).HasEarned(20);

    [Fact]
    public void A_symbol_that_waits_for_its_first_close_does_not_hide_what_the_others_lose() =>
        new Desk(Minutes("A B", Book("b", ("A", 10), ("B", 10)))).Close(100, Silent).Mark(90, 50).HasEarned(-100);

    [Fact]
    public void The_value_of_a_price_that_moves_absolutely_is_kept_up_to_date_before_its_first_close()
    {
        var instruments = new Dictionary<string, SymbolSettings> { ["A"] = new(new Cash()) { Moves = Movement.Absolute } };
        new Desk(Days("A", Book("b", ("A", 10))) with { Instruments = instruments }).Mark(5).Mark(-2).IsWorth(-20);
    }

    [Fact]
    public void A_trade_at_a_close_that_is_corrected_takes_the_right_price()
    {
        var desk = new Desk(Days("A")).Close(100).Close(100).Trade(Day(2).AddHours(1), "b", "A", 10).Tick(Day(2).AddHours(2), 103);
        desk.Correct("A", Date(2), 102).HasEarned(10);
    }

    [Fact]
    public void A_trade_at_a_rate_that_is_corrected_takes_the_right_rate()
    {
        var desk = new Desk(Days("A FX").Abroad()).Close(100, 1.1).Close(100, 1).Trade(Day(2).AddHours(1), "b", "A", 10).Tick(Day(2).AddHours(2), 100, 1.1);
        desk.Correct("FX", Date(2), 1.1).HasEarned(0);
    }

    [Fact]
    public void Tomorrows_corrected_close_does_not_fill_in_for_a_symbol_that_is_silent_today()
    {
        var desk = new Desk(Days("A B", Book("b", ("A", 1)))).Correct("A", Date(2), 120);
        desk.Tick(Day(0).AddHours(9), 100, 100).Tick(Day(1).AddHours(9), Silent, 100).Tick(Day(2).AddHours(9), Silent, 100).IsWorth(100);
    }
}
