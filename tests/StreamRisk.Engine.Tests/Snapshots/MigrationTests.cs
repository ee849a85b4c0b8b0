using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Snapshots.Released;

namespace StreamRisk.Engine.Tests.Snapshots;

/// <summary>
/// The snapshot of version 1 was taken in mid-day, with a fit under way, an open bar, open breaches, a split still to come and a book
/// from the topic. The constants are what that release had published.
/// </summary>
public class MigrationTests
{
    private const double CloseA = 101.89784725983763;
    private const double CloseB = 101.21709366464651;
    private const double CloseC = 97.74118414283976;
    private const double DayOfB = 147.4763940128681;
    private const double DayOfC = -213.66770630335103;
    private const double HeldTwoBarsBefore = 9801.357217794712;
    private const double Exactly = 1e-6;

    [Fact]
    public void The_days_pnl_goes_on_from_what_version_1_had_summed()
    {
        var desk = Upgraded().Close(103, 99, 98);
        var (b, c) = ((100 * (103 - CloseA)) - (40 * (99 - CloseB)), 100 * (98 - CloseC));
        Assert.Equal(b, desk.Last("p/b").Pnl!.Value, Exactly);
        Assert.Equal(DayOfB + b, desk.Last("p/b").DayPnl!.Value, Exactly);
        Assert.Equal(DayOfB + DayOfC + b + c, desk.Last("p").DayPnl!.Value, Exactly);

        desk.Close(103, 99, 99).Restart();
        Assert.Equal(DayOfC + c + 100, desk.Close(103, 99, 99).Last("p/c").DayPnl!.Value, Exactly);
    }

    [Fact]
    public void The_prices_of_the_open_bar_and_the_books_from_the_topic_are_kept()
    {
        var desk = Upgraded().Refresh();
        Assert.Equal((100 * 100) - (40 * 100), desk.Last("p/b").Value);
        Assert.Equal(DayOfB - 141.10097939790276, desk.Last("p/b").DayPnl!.Value, Exactly);
        Assert.Equal(700, desk.Last("topic").Value);
    }

    [Fact]
    public void A_book_that_was_opened_in_the_open_bar_held_nothing_at_its_start()
    {
        var opened = Upgraded().Close(103, 99, 98).Last("topic");
        Assert.Equal(0, opened.Pnl);
        Assert.Equal(7 * (103 - CloseA), opened.DayPnl!.Value, Exactly);
    }

    [Fact]
    public void A_trade_after_the_upgrade_earns_from_its_price()
    {
        var desk = Upgraded().Position("p/b", "A", 150).Close(103, 100, CloseC);
        Assert.Equal(DayOfB - 141.10097939790276 + (150 * 3), desk.Last("p/b").DayPnl!.Value, Exactly);
    }

    [Fact]
    public void A_trade_in_a_journal_of_version_1_counts_before_all_the_ticks_that_were_read_after_it()
    {
        var desk = Upgraded();
        var written = Start.AddYears(1);
        long[] times = [.. Enumerable.Range(1, 3).Select(bar => desk.Now.AddMinutes(bar).Ticks)];
        var batch = new PriceColumns(["A", "A", "A"], times, [101, 102, 103], [800, 801, 802], [1, 1, 1]);
        desk.Universe.Apply(new PositionSet("new", "A", 10, true, new("positions", 0, 800, "new", "", written)), desk);
        desk.Universe.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, batch, desk.Now.AddMinutes(3.5), written.AddSeconds(2), false), desk);
        desk.Settle();
        Assert.Equal(10 * (103 - 100), desk.Last("new").DayPnl!.Value, Exactly);
    }

    [Fact]
    public void There_is_no_warm_up_and_the_fit_that_was_under_way_is_finished()
    {
        var desk = Upgraded().Close(CloseA, CloseB, CloseC);
        Assert.Equal(new ModelInfo("gas-vine", 1, ModelStatuses.Ok), desk.Last("p/c").Model);
        Assert.Equal(1, desk.Last("p/c").Risk.Single(risk => risk is { Horizon: 1, Confidence: 0.99 }).Var / 27.23658810082292, 0.1);
        Assert.Equal(new ModelInfo("gas-vine", 2, ModelStatuses.Ok), desk.Walk(10).Last("topic").Model);
    }

    [Fact]
    public void Open_breaches_are_not_opened_again_and_clear_when_their_cause_ends()
    {
        var desk = Upgraded().Refresh();
        Assert.Empty(desk.Breaches);
        desk.Close(CloseA, CloseB, CloseC);
        Assert.Equal([("loss", BreachStates.Cleared)], desk.Of(BreachKinds.Limit).Select(breach => (breach.Measure, breach.State)));
    }

    [Fact]
    public void The_forecasts_that_were_open_are_scored_on_their_whole_periods()
    {
        var desk = Upgraded().Close(103, 99, 98);
        var scores = desk.Scores.Where(score => score is { Book: "p/c", Main: true, Confidence.Level: 0.99 }).ToList();
        Assert.Equal(100 * (98 - CloseC), scores.Single(score => score.Horizon == 1).Outcome.Pnl, 0.001);
        Assert.Equal((100 * 98) - HeldTwoBarsBefore, scores.Single(score => score.Horizon == 3).Outcome.Pnl, 0.001);
    }

    [Fact]
    public void A_split_that_was_still_to_come_is_applied_once_and_the_next_day_begins_at_zero()
    {
        var desk = Upgraded().Close(100, 100, 98);
        desk.Now = Start.AddDays(1).AddMinutes(-1);
        desk.Close(100, 100, 98).Close(100, 100, 50);
        Assert.Equal((200 * 50, 200), (desk.Last("p/c").Value, Math.Round(desk.Last("p/c").DayPnl!.Value, 6)));
    }

    [Fact]
    public void Past_actions_that_the_configuration_still_lists_are_not_applied_again()
    {
        var desk = Upgraded(Rich with { Actions = [new("A", Start, Split: 4), new("B", Start.AddHours(1), Dividend: 3)] }).Close(CloseA, CloseB, CloseC);
        Assert.Equal((100 * CloseA) - (40 * CloseB), desk.Last("p/b").Value!.Value, Exactly);
        Assert.Equal(7 * CloseA, desk.Last("topic").Value!.Value, Exactly);
        Assert.Equal(DayOfB, desk.Last("p/b").DayPnl!.Value, Exactly);
    }

    [Fact]
    public void A_position_that_is_dated_before_the_upgrade_changes_the_holdings_and_earns_from_the_last_close()
    {
        var desk = Upgraded();
        desk.Universe.Apply(new PositionSet("p/c", "C", 300, true, new("positions", 0, 800, "p/c", "", desk.Now.AddSeconds(5)), Start.AddHours(2)), desk);
        var after = desk.Close(100, 100, 98).Last("p/c");
        Assert.Equal(300 * 98, after.Value);
        Assert.Equal(DayOfC + (300 * (98 - CloseC)), after.DayPnl!.Value, Exactly);
    }

    /// <summary>The walk puts the desk's clock and offsets where that release left them.</summary>
    private static Desk Upgraded(UniverseSettings? settings = null)
    {
        var desk = new Desk(Rich with { Model = Minutes("A").Model, Challengers = [] }).Walk(245).Position("topic", "A", 7).Mark(100, 100, double.NaN);
        desk.Restore(Snapshot("universe-v1"), settings ?? Rich);
        desk.Forecasts.Clear();
        desk.Breaches.Clear();
        desk.Scores.Clear();
        return desk;
    }
}
