using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;
using static StreamRisk.Engine.Tests.Timeline;
using static StreamRisk.Engine.Tests.Zigzag;

namespace StreamRisk.Engine.Tests.Factors;

/// <summary>Each test begins with a history that ends at 100.</summary>
public class HistoryScaleTests
{
    private static readonly DateTime Today = Utc("2024-05-10");
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private static readonly UniverseSettings Daily =
        Desk.Days("A B", Holding("money", "A"), Desk.Book("shares", ("A", 10)) with { Limits = new(Var: 1e4, Loss: 500) }, Desk.Book("other", ("B", 10)));

    private readonly Timeline timeline = new Timeline(Daily).History(Through(Today, 100, Day), left => [100 + left % 2, 100 + left % 2]);

    private List<Breach> Questions => timeline.Desk.Of(BreachKinds.Model);

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(100, 1)]
    [InlineData(0.01, 1)]
    [InlineData(0.01, 40)]
    public void Ticks_on_another_scale_open_a_breach_that_says_so_and_value_nothing(double scale, int daysLater)
    {
        timeline.Close(Today + daysLater * Day, 101 * scale, 101);
        Assert.Contains("The history of A is on another scale than its ticks", Assert.Single(Questions).Message);
        Assert.True(timeline.Last("shares") is { Value: null, Incomplete: true, Model.Status: not ModelStatuses.Ok });
        Assert.All(timeline.Last("shares").Limits!, limit => Assert.Equal("unknown", limit.State));
        Assert.Equal(1010, timeline.Last("other").Value!.Value, 1e-9);
    }

    [Fact]
    public void The_breach_opens_with_the_first_tick_and_outlasts_a_week_and_a_restart()
    {
        timeline.Tick(Today.AddHours(1), 1e4, 100);
        Assert.Single(Questions);
        for (var day = 1; day <= 9; day++)
        {
            timeline.Close(Today + day * Day, 1e4 + day, 100 + day % 2).Restart(Today + day * Day);
        }

        Assert.Equal(BreachStates.Opened, Assert.Single(Questions).State);
        Assert.Null(timeline.Last("shares").Value);
    }

    [Fact]
    public void A_corrected_feed_brings_back_the_values_and_no_loss()
    {
        for (var day = 1; day <= 8; day++)
        {
            timeline.Close(Today + day * Day, 1e11 + day, 100 + day % 2);
        }

        timeline.Close(Today + 9 * Day, 102, 101).Close(Today + 10 * Day, 103.02, 100);
        Assert.Equal(1030.2, timeline.Last("shares").Value!.Value, 1e-9);
        Assert.Equal(10.2, timeline.Last("shares").DayPnl!.Value, 1e-9);
        Assert.Equal(10_000, timeline.Last("money").DayPnl!.Value, 1e-6);
        Assert.Empty(timeline.LimitStates());
        Assert.DoesNotContain(Questions, breach => breach.Measure == "failure");
    }

    [Theory]
    [InlineData(100, 1010)]
    [InlineData(1, 10.1)]
    public void A_split_answers_it_and_so_does_a_split_of_1(double split, double value)
    {
        timeline.Close(Today + Day, 1.01, 101).Declare(Daily.ActionOn("A", DateOnly.FromDateTime(Today + Day)) with { Split = split }).Refresh(Today + Day);
        Assert.Equal(BreachStates.Cleared, Questions[^1].State);
        Assert.Equal(value, timeline.Last("shares").Value!.Value, 1e-9);
    }

    [Fact]
    public void A_crash_after_one_tick_on_the_scale_of_the_history_is_a_loss()
    {
        timeline.Tick(Today.AddHours(1), 100, 100).Close(Today + Day, 1, 101);
        Assert.Equal(-990, timeline.Last("shares").DayPnl!.Value, 1e-9);
        Assert.Equal([BreachStates.Opened], timeline.LimitStates());
    }

    [Fact]
    public void A_tenfold_step_from_the_history_is_asked_about_as_a_split_or_a_scale()
    {
        timeline.Close(Today + Day, 10.1, 101);
        Assert.Matches("10:1 split.*another scale", Assert.Single(Questions).Message);
    }
}
