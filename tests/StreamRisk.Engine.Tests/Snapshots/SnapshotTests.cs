using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Snapshots;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Snapshots.Released;

namespace StreamRisk.Engine.Tests.Snapshots;

public class SnapshotTests
{
    [Fact]
    public void A_universe_restored_at_any_point_says_exactly_what_an_unbroken_one_says()
    {
        var (whole, broken) = (new Desk(Rich), new Desk(Rich));
        for (var step = 0UL; step < 40; step++)
        {
            whole.Walk(7, step).Position("topic", "A", step);

            // With fits that never finish, some restarts fall between a bar's close and its forecasts.
            broken.FitIsDone = _ => false;
            broken.Walk(7, step).Restart();
            broken.FitIsDone = _ => true;
            broken.Settle();
            broken.Position("topic", "A", step).Restart();
        }

        string Said(Desk desk) => Json(desk.Forecasts.Where(forecast => forecast.Kind == ForecastKinds.Bar)) + Json(desk.Fits) + Json(desk.Breaches.Select(breach => breach.Id));
        Assert.True(whole.Last("p").Model.Version >= 2);
        Assert.Equal(Said(whole), Said(broken));
        Assert.Equal(whole.Scores, broken.Scores);
    }

    [Fact]
    public void In_a_fast_replay_a_restart_opens_no_breach_at_the_prices_of_an_open_bar()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 100)))).Walk(40);
        var limited = desk.Settings with { Books = [Book("b", ("A", 100)) with { Limits = new(Var: 1.3 * desk.Last("b").Risk[^1].Var) }] };
        desk.Mark(150).Breaches.Clear();
        desk.Restart(limited);
        desk.Universe.Refresh(desk.Now, Watching.Closes, desk);
        Assert.Equal(("breached", 0), (desk.Last("b").Limits![0].State, desk.Breaches.Count));
    }

    [Fact]
    public void Adding_a_symbol_and_a_book_keeps_the_fitted_model_and_says_so()
    {
        var desk = new Desk(Rich).Walk(230).Position("topic", "A", 7);
        var before = desk.Last("p/c");
        desk.Restart(Rich with { Symbols = ["NEW", "C", "B", "A"], Books = [.. Rich.Books, Book("added", ("NEW", 1))] });
        Assert.Contains("Symbols added, with no returns yet: NEW.", desk.Universe.Rebuilt);
        Assert.Contains("Books added: added.", desk.Universe.Rebuilt);
        var after = desk.Refresh().Last("p/c");
        Assert.Equal((before.Value, 7 * desk.Prices[0], true), (after.Value, desk.Last("topic").Value, desk.Last("added").Incomplete));
        Assert.NotEqual(ModelStatuses.Warming, after.Model.Status);
        Assert.Equal(1, after.Risk[^1].Var / before.Risk[^1].Var, 0.05);
    }

    [Fact]
    public void Removing_a_limit_clears_its_breach_and_removing_a_book_ends_its_forecasts()
    {
        var desk = new Desk(Rich).Walk(40);
        desk.Restart(Rich with { Books = [Book("p/b", ("A", 100), ("B", -40))] });
        desk.Forecasts.Clear();
        desk.Walk(1);
        Assert.Equal(BreachStates.Cleared, desk.Of(BreachKinds.Limit).Last(breach => breach.Measure == "var").State);
        Assert.Equal(["p/b", "p"], desk.Forecasts.Select(forecast => forecast.Book));
    }

    [Fact]
    public void A_position_from_the_topic_stands_until_the_configuration_changes_that_position()
    {
        var desk = new Desk(Rich).Close(1, 1, 1).Position("p/b", "A", 7).Position("p/b", "B", 9);
        desk.Restart(Rich with { Books = [Book("p/b", ("A", 100), ("B", 1000))] });
        Assert.Equal(7 + 1000, desk.Refresh().Last("p/b").Value);
    }

    [Fact]
    public void A_removed_symbol_leaves_a_book_from_the_topic_incomplete()
    {
        var desk = new Desk(Rich).Walk(40).Position("topic", "C", 7);
        desk.Restart(Rich with { Symbols = ["A", "B"], Books = [], Actions = [] });
        Assert.Equal(["C"], desk.Close(100, 100).Last("topic").MissingSymbols);
    }

    [Fact]
    public void Another_bar_length_keeps_the_positions_and_nothing_that_was_measured_in_bars()
    {
        var desk = new Desk(Rich).Walk(40).Position("topic", "C", 7);
        desk.Restart(Rich with { Schedule = new ContinuousSchedule(BarLength.Of(TimeSpan.FromHours(1))) });
        var first = desk.Close(1, 1, 2).Last("topic");
        Assert.Equal((14, null, 0), (first.Value, first.Pnl, first.Risk.Count));
    }

    [Fact]
    public void Data_of_a_later_version_is_refused() =>
        Assert.Throws<NotSupportedException>(() => Stored.Read<JournalEvent>("""{"version":3,"content":{}}"""u8));
}
