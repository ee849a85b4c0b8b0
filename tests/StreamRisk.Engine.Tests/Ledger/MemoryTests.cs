using StreamRisk.Engine.Snapshots;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Ledger.Examples;

namespace StreamRisk.Engine.Tests.Ledger;

public class MemoryTests
{
    [Fact]
    public void A_busy_position_keeps_its_pnl_in_at_most_512_changes()
    {
        var desk = TradeBusily(new Desk(Days("A")).Close(100));
        desk.HasEarned(600 * 10);
        Assert.InRange(desk.Universe.Books.Find("b")!.Account.Lines[0].Changes.Count, 256, 512);
    }

    [Fact]
    public void A_late_position_from_before_the_day_is_sold_at_the_first_trades_price_though_the_trades_are_merged() =>
        TradeBusily(new Desk(Days("A")).Close(100)).Trade(Day(0), "b", "A", 50).HasEarned(600 * 10 + 50 * (101 - 100));

    [Fact]
    public void A_late_split_is_right_though_the_days_trades_are_merged() =>
        TradeBusily(new Desk(Days("A", Book("b", ("A", 25)))).Tick(Day(0).AddHours(9), 200)).Declare(1, split: 2).HasEarned(600 * 10 + 50 * (101 - 100));

    [Fact]
    public void A_trade_that_is_reported_in_time_keeps_its_price_when_the_tape_is_thinned() =>
        TickEachSecond(new Desk(Days("A")).Close(0.5).Trade(Day(1).AddSeconds(1000), "b", "A", 1)).HasEarned(5000 - 1000);

    [Fact]
    public void A_much_later_report_of_a_trade_gets_an_earlier_price_that_was_kept()
    {
        var desk = TickEachSecond(new Desk(Days("A")).Close(0.5));
        var paid = 5000 - desk.Trade(Day(1).AddSeconds(1000), "b", "A", 1).Refresh().Last("b").DayPnl!.Value;
        Assert.InRange(paid, 980, 1000);
        Assert.InRange(desk.Universe.Market.Factors[0].Tape.Count, 256, 2048);
    }

    [Fact]
    public void The_books_take_no_more_room_after_many_days_of_trades_and_dividends()
    {
        var desk = new Desk(Days("A B", Book("fund") with { Rebalanced = true }));
        var sizes = new List<int>();
        for (var day = 1; day <= 900; day++)
        {
            desk.Declare(day, dividend: 0.25).Position("b", "A", 1 + day % 2).Position("fund", "B", 1 + day % 2);
            desk.Position("b", $"X{day:000}", 1).Position("b", $"X{day:000}", 0).Close(100 + day % 2, 100 - day % 2);
            if (day % 300 == 0)
            {
                var state = desk.Universe.Save();
                sizes.Add(Stored.Write((state.Books, state.Market, state.Clock, state.Bars)).Length);
            }
        }

        // The digits of offsets and of sums may differ.
        Assert.InRange(sizes[2], sizes[0] - 300, sizes[0] + 300);
    }

    /// <summary>On day 1, for 5,000 seconds, at a price that is the number of the second.</summary>
    private static Desk TickEachSecond(Desk desk)
    {
        for (var second = 1; second <= 5000; second++)
        {
            desk.Tick(Day(1).AddSeconds(second), second);
        }

        return desk;
    }

    /// <summary>On day 1, buys 10 shares 600 times, at rising prices from 101, and sells each lot for 1 more.</summary>
    private static Desk TradeBusily(Desk desk)
    {
        for (var lot = 0; lot < 600; lot++)
        {
            var time = Day(1).AddMinutes(1 + lot);
            var price = 101 + lot / 100.0;
            desk.Tick(time, price).Trade(time, "b", "A", 10).Trade(time.AddSeconds(1), "b", "A", 0, price + 1);
        }

        return desk.Tick(Day(1).AddHours(20), 110);
    }
}
