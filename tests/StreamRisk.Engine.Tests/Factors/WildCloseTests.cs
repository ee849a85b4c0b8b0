using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using static StreamRisk.Engine.Tests.Timeline;
using static StreamRisk.Engine.Tests.Zigzag;

namespace StreamRisk.Engine.Tests.Factors;

/// <summary>Each test begins with a history of a price that moves by 1% on every day, and a close that bears out its scale.</summary>
public class WildCloseTests
{
    private static readonly DateTime Today = Utc("2024-05-10");
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly UniverseSettings Daily = Desk.Minutes("A", Holding("money", "A"), Desk.Book("shares", ("A", 100))) with { Schedule = EveryDay, Linear = true };

    private readonly Zigzag price = new();

    [Theory]
    [InlineData(1000, 1)]
    [InlineData(0.001, 1)]
    [InlineData(1000, 5)]
    [InlineData(100, 2)]
    [InlineData(0.5, 1)]
    [InlineData(0.5, 5)]
    [InlineData(1.7, 1)]
    public void Wild_closes_that_come_back_leave_the_models_and_are_asked_about(double factor, int closes)
    {
        var timeline = Begin();
        var right = price.Price;
        for (var day = 1; day <= closes; day++)
        {
            timeline.Close(Today + day * Day, factor * right * (1 + day * 1e-4)).Restart(Today + day * Day);
        }

        timeline.Close(Today + (closes + 1) * Day, price.Next(closes + 1));
        AssertRiskOf(bars: 1, timeline.Var("money"));
        Assert.Equal(BreachStates.Opened, Questions(timeline).Last(breach => breach.Measure == "price").State);
    }

    [Fact]
    public void A_wild_close_does_not_stay_in_the_default_model()
    {
        var settings = Daily with { Model = new() { Kind = ModelKind.GasVine, Estimation = Estimation.Mle, Scenarios = 1024 } };
        Desk Run(double factor)
        {
            var desk = new Desk(settings).Walk(230, volatility: 0.01);
            var right = desk.Prices[0];
            return desk.Close(factor * right).Close(right * 1.01).Walk(2, seed: 2, volatility: 0.01);
        }

        Assert.Equal(1, Run(1000).Last("money").Risk[^1].Var / Run(1.01).Last("money").Risk[^1].Var, 0.05);
    }

    [Theory]
    [InlineData(1000, "Is that close right?")]
    [InlineData(0.25, "as in a 4:1 split")]
    public void While_a_question_is_open_books_are_valued_at_the_close_and_the_models_see_ten_usual_moves(double factor, string question)
    {
        var timeline = Begin().Close(Today + Day, factor * price.Price);
        Assert.Contains(question, Assert.Single(Questions(timeline)).Message);
        Assert.Equal(100 * factor * price.Price, timeline.Last("shares").Value!.Value, 1e-6);
        AssertRiskOf(VarianceAfter(10), timeline.Var("money"));
    }

    [Fact]
    public void A_crash_that_stays_counts_in_full_and_is_not_asked_about()
    {
        var timeline = Begin().Close(Today + Day, price.Price * Math.Exp(-0.55));
        AssertRiskOf(VarianceAfter(55), timeline.Var("money"));
        Assert.Empty(Questions(timeline));
    }

    [Fact]
    public void A_fall_by_half_that_is_made_good_over_days_stays_in_the_models()
    {
        var timeline = Begin();
        foreach (var (day, share) in ((double[])[0.5, 0.65, 0.8, 0.95]).Index())
        {
            timeline.Close(Today + (day + 1) * Day, share * price.Price);
        }

        Assert.DoesNotContain(Questions(timeline), breach => breach.Message!.Contains("came back", StringComparison.Ordinal));
    }

    [Fact]
    public void The_right_close_answers_the_question_and_puts_right_the_value_and_the_models()
    {
        var timeline = Begin();
        var right = price.Next();
        timeline.Close(Today + Day, 1000 * right).Correct("A", Today + Day, right).Refresh(Today + Day);
        Assert.Equal(100 * right, timeline.Last("shares").Value!.Value, 1e-6);
        AssertRiskOf(bars: 1, timeline.Var("money"));
        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], Questions(timeline).Select(breach => breach.State));
    }

    [Fact]
    public void The_same_close_says_that_the_move_was_real()
    {
        var timeline = Begin();
        var close = price.Price * Math.Exp(-1.5);
        timeline.Close(Today + Day, close).Correct("A", Today + Day, close).Refresh(Today + Day);
        AssertRiskOf(VarianceAfter(150), timeline.Var("money"));
        Assert.Equal(BreachStates.Cleared, Questions(timeline)[^1].State);
    }

    [Fact]
    public void A_split_of_1_says_that_the_move_was_real()
    {
        var timeline = Begin().Close(Today + Day, price.Price / 2).Declare(Daily.ActionOn("A", DateOnly.FromDateTime(Today + Day))).Refresh(Today + Day);
        AssertRiskOf(VarianceAfter(Math.Log(2) / Usual), timeline.Var("money"));
        Assert.Equal(BreachStates.Cleared, Questions(timeline)[^1].State);
    }

    [Fact]
    public void Correcting_the_first_of_two_wild_closes_shortens_the_move_over_the_second()
    {
        var timeline = Begin();
        var first = price.Next();
        timeline.Close(Today + Day, 1000 * first).Close(Today + 2 * Day, 1001 * first).Close(Today + 3 * Day, price.Next(2));
        AssertRiskOf(bars: 1, timeline.Correct("A", Today + Day, first).Refresh(Today + 3 * Day).Var("money"));
    }

    [Fact]
    public void A_question_that_is_not_answered_ends_after_a_week()
    {
        var timeline = Begin();
        for (var day = 1; day <= 9; day++)
        {
            Assert.DoesNotContain(Questions(timeline), breach => breach.State == BreachStates.Cleared);
            timeline.Close(Today + day * Day, 1000 * price.Next());
        }

        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], Questions(timeline).Select(breach => breach.State));
    }

    [Theory]
    [InlineData(-90, 0)]
    [InlineData(-110, 1)]
    public void An_absolute_move_is_asked_about_from_100_usual_ones(double move, int questions)
    {
        var timeline = new Timeline(Oil(Movement.Absolute)).History(Through(Today, 100, Day), left => [50 + left % 2]);
        Assert.Equal(questions, Questions(timeline.Close(Today + Day, 50 + move)).Count);
    }

    [Fact]
    public void A_future_that_moves_absolutely_loses_through_zero()
    {
        var timeline = new Timeline(Oil(Movement.Absolute)).Close(Today, 11.33).Close(Today + Day, -37.63);
        Assert.Equal(-489_600, timeline.Last("oil").DayPnl!.Value, 1e-6);
        Assert.Equal([BreachStates.Opened], timeline.LimitStates());
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(None)]
    public void A_refused_price_leaves_its_symbol_stale_and_is_asked_about_whether_or_not_a_bar_is_open(double earlier)
    {
        var timeline = new Timeline(Oil(Movement.Relative)).Close(Today, 11.33).Tick(Today.AddHours(1), earlier).Tick(Today.AddHours(2), -37.63);
        Assert.Equal([RejectReasons.BadPrice], timeline.Desk.Refusals);
        Assert.Equal(["A"], timeline.Last("oil").StaleSymbols);
        Assert.Contains("have been refused", Assert.Single(Questions(timeline)).Message);
    }

    /// <summary>The weighted variance, with a half-life of 20 bars, after one move of so many usual ones.</summary>
    private static double VarianceAfter(double move) => Math.Pow(0.5, 0.05) + (1 - Math.Pow(0.5, 0.05)) * move * move;

    private static List<Breach> Questions(Timeline timeline) => timeline.Desk.Of(BreachKinds.Model).FindAll(breach => breach.Symbol is not null);

    private static UniverseSettings Oil(Movement moves) => Daily with
    {
        Linear = false,
        Books = [Desk.Book("oil", ("A", 10)) with { Limits = new(DayLoss: 200_000) }],
        Instruments = new Dictionary<string, SymbolSettings> { ["A"] = new(new Future(1000)) { Moves = moves } },
    };

    private Timeline Begin() => new Timeline(Daily).History(Through(Today - Day, 299, Day), _ => [price.Next()]).Close(Today, price.Next());
}
