using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Ledger;

public class RebalancingTests
{
    private static readonly BookSettings Fund = Book("b", ("A", 1000)) with { Rebalanced = true };

    [Fact]
    public void The_money_is_restored_on_each_bar()
    {
        var desk = new Desk(Minutes("A", Fund)).Close(100).Close(110).Close(99);
        desk.HasEarned(100 - 100);
        desk.IsWorth(1000);
    }

    [Fact]
    public void A_position_that_is_closed_within_a_bar_earns_no_more() => new Desk(Minutes("A", Fund)).Close(100).Mark(110).Position("b", "A", 0).Close(55).HasEarned(100);

    [Fact]
    public void The_same_amount_sent_again_is_no_trade() => new Desk(Minutes("A", Fund)).Close(100).Mark(110).Position("b", "A", 1000).Close(120).HasEarned(200);

    [Fact]
    public void A_late_trade_is_carried_through_the_bars_since() =>
        new Desk(Minutes("A", Fund)).Close(100).Close(110).Close(121).Trade(Start.AddMinutes(2), "b", "A", 3000).HasEarned(100 + 300);

    [Fact]
    public void The_days_earlier_bars_still_count_when_ticks_move_a_position_to_its_place()
    {
        var desk = new Desk(Minutes("A", Fund)).Close(100).Close(110);

        // On a feed that has fallen behind, the position moves from the time of its record to just before the next tick.
        desk.Apply(new PositionSet("b", "A", 2000, Claims: true, desk.Record("positions", Start.AddSeconds(150))));
        var late = new PriceColumns(["A"], [Start.AddSeconds(130).Ticks], [110], [99], [1], [Start.AddSeconds(160).Ticks]);
        desk.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, late, Start.AddSeconds(130), default, Idle: false));
        desk.HasEarned(100);
    }

    [Fact]
    public void An_action_of_another_symbol_or_day_does_not_add_the_day_up_again_from_a_thinned_tape()
    {
        var desk = new Desk(Minutes("A B", Fund));
        for (var second = 1; second <= 3000; second++)
        {
            desk.Tick(Start.AddSeconds(second), 100 + second % 7, 100);
        }

        var earned = desk.Refresh().Last("b").DayPnl!.Value;
        desk.Declare(0, split: 2, symbol: "B").Declare(1, dividend: 1).HasEarned(earned);
    }
}
