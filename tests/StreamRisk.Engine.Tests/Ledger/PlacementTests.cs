using StreamRisk.Engine.Journal;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Ledger.Examples;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>When a position that names no time counts.</summary>
public class PlacementTests
{
    private static readonly DateTime Replayed = Day(365);

    [Fact]
    public void One_that_is_sent_during_an_outage_takes_its_place_in_the_backlog()
    {
        var desk = new Desk(Minutes("A", Book("b"))).Close(100);
        Send(desk, 10, written: Start.AddSeconds(210)).IsWorth(0);
        desk.Close(101).Close(102).Close(105).HasEarned(10 * 3);
    }

    [Fact]
    public void One_that_is_sent_during_a_replay_counts_at_once()
    {
        var desk = new Desk(Minutes("A")).Apply(Replay(1, 100)).Apply(Replay(2, 101));
        Send(desk, 10, written: Replayed.AddMilliseconds(2.5)).IsWorth(1010);
        desk.Apply(Replay(3, 104)).HasEarned(10 * 3);
    }

    [Fact]
    public void Two_that_are_read_ahead_of_a_replays_ticks_each_find_their_own_price()
    {
        var desk = new Desk(Minutes("A")).Apply(Replay(1, 100));
        Send(desk, 10, written: Replayed.AddMilliseconds(2.5));
        Send(desk, 0, written: Replayed.AddMilliseconds(3.5));
        desk.Apply(Replay(2, 101, 104, 110)).HasEarned(10 * 3);
    }

    [Fact]
    public void One_that_ticks_move_out_of_a_closed_bar_leaves_the_day_of_a_rebalanced_book_whole()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 1000)) with { Rebalanced = true })).Apply(Replay(1, 100, 110) with { Watermark = Start.AddSeconds(121) });
        Send(desk, 2000, written: Replayed.AddMilliseconds(3.5)).Apply(Replay(3, 121)).HasEarned(100 + 100);
    }

    [Fact]
    public void Of_two_whose_clocks_differ_a_little_the_later_in_the_partition_holds()
    {
        var desk = new Desk(Minutes("A")).Close(100);
        Send(desk, 1, written: Start.AddSeconds(64));
        Send(desk, 2, written: Start.AddSeconds(62)).Close(100).IsWorth(200);
    }

    private static Desk Send(Desk desk, double quantity, DateTime written) => desk.Apply(new PositionSet("b", "A", quantity, Claims: true, desk.Record("positions", written)));

    /// <summary>A tick for each minute from this one on, written a year later, one each millisecond.</summary>
    private static PricesSeen Replay(int minute, params double[] prices)
    {
        long[] minutes = [.. prices.Select((_, index) => (long)minute + index)];
        var columns = new PriceColumns(
            [.. prices.Select(_ => "A")],
            [.. minutes.Select(each => Start.AddMinutes(each).Ticks)],
            prices,
            minutes,
            [.. prices.Select(_ => 1)],
            [.. minutes.Select(each => Replayed.AddMilliseconds(each).Ticks)]);
        return new("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, columns, Start.AddMinutes(minutes[^1]), Replayed, Idle: false);
    }
}
