using StreamRisk.Contracts;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Tests.Snapshots;
using StreamRisk.Models.Specification;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Scoring;

public class PeriodLogTests
{
    [Fact]
    public void A_restored_log_has_the_last_240_forecasts_to_the_last_digit()
    {
        var desk = Walked(300);
        desk.Restart();
        var bars = desk.Forecasts.FindAll(forecast => forecast.Kind == ForecastKinds.Bar);
        var published = bars[^241..].Zip(bars[^240..], (before, after) => (after.AsOf, before.Risk[^1].Var, before.Risk[^1].Es));
        Assert.Equal(published, LogOf(desk).Select(period => (period.Time, period.Outcome.Var, period.Outcome.Es)));
    }

    [Fact]
    public void A_logged_pnl_is_what_the_position_made()
    {
        var desk = Walked(40).Close(100).Close(98.5);
        Assert.Equal(-150, LogOf(desk)[^1].Outcome.Pnl, 1e-9);
    }

    [Theory]
    [InlineData("Ewma", 500)]
    [InlineData("Ewma", 100)]
    [InlineData("Hs", 500)]
    public void The_trailing_windows_come_back_whole_though_the_log_holds_their_end(string model, int window)
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 100))) with { Model = new() { Kind = Enum.Parse<ModelKind>(model), Scenarios = 512 }, HealthWindow = window }).Walk(300);
        var before = Json(desk.Universe.Scorer.Trailing());
        desk.Restart();
        Assert.Equal(before, Json(desk.Universe.Scorer.Trailing()));
    }

    [Fact]
    public void The_log_adds_to_a_snapshot_no_more_than_its_times_and_the_digits_that_the_windows_lack()
    {
        var record = Walked(300).Universe.Save().Scores.Books["b"];
        var trailing = record.Trailing.Sum(series => 4 * series.Outcomes.Length);
        var windowsAlone = 3 * 12 * (300 - 21);
        Assert.Equal(240 * (8 + 12), trailing + 8 * (record.Log!.Steps.Length + record.Log.Figures.Length) - windowsAlone);
    }

    [Fact]
    public void Another_first_horizon_starts_the_log_anew()
    {
        var desk = Walked(60);
        desk.Restart(desk.Settings with { Horizons = [2] });
        Assert.Empty(LogOf(desk));
    }

    [Fact]
    public void A_snapshot_of_version_1_opens_with_no_log_and_no_events_and_gains_a_log()
    {
        var state = UniverseState.Read(Released.Snapshot("universe-v1"), Released.Rich);
        var desk = new Desk(Released.Rich);
        desk.Restore(Released.Snapshot("universe-v1"));
        Assert.Empty(state.RecentEvents);
        Assert.Empty(desk.Universe.Scorer.Logs()["p/c"]);

        desk.Now = desk.Universe.Bars.ClosedThrough;
        Assert.NotEmpty(desk.Walk(5).Universe.Scorer.Logs()["p/c"]);
    }

    private static Desk Walked(int bars) => new Desk(Minutes("A", Book("b", ("A", 100)))).Walk(bars);

    private static ScoredPeriod[] LogOf(Desk desk) => desk.Universe.Scorer.Logs()["b"];
}
