using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Tests.Steps;

public class StepScoringTests
{
    private static readonly UniverseSettings Plain = Floor.Settings(ModelKind.Ewma, Desk.Book("a", ("A", 1000)));
    private readonly Dictionary<DateTime, double> prices = [];

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Each_step_is_scored_to_the_same_time_so_many_trading_days_on(int horizon)
    {
        var floor = Traded(Scoring(Plain, ScoredSteps.All) with { Horizons = [horizon] }, days: 7);
        var times = prices.Keys.Order().ToList();
        var scores = Top(floor.Desk).Where(score => prices.ContainsKey(score.Time)).ToList();
        Assert.Equal((7 - horizon) * Floor.StepsADay, scores.Count);
        Assert.All(scores, score =>
            Assert.Equal(1000 * (prices[times[times.IndexOf(score.Time) + horizon * Floor.StepsADay]] - prices[score.Time]), score.Outcome.Pnl, 1e-6));
    }

    [Fact]
    public void Live_the_sampled_periods_do_not_overlap_and_move_through_the_day()
    {
        var floor = Traded(Plain, days: 12);
        var scores = Top(floor.Desk);
        Assert.InRange(scores.Count, 9, 11);
        Assert.All(scores.Zip(scores.Skip(1)), pair => Assert.True(pair.Second.Time - pair.First.Time >= TimeSpan.FromDays(1)));
        Assert.True(scores.Select(score => score.Time.Hour).Distinct().Count() >= 6);
        Assert.Equal(scores.Count, floor.Desk.Universe.StepScorer.Trailing().Last().Outcomes.Length);
    }

    [Fact]
    public void A_period_that_spans_a_day_without_prices_is_not_scored()
    {
        var floor = Traded(Scoring(Plain, ScoredSteps.All), days: 1);
        var silent = floor.Today.End;
        floor.Close().Days(2);
        Assert.DoesNotContain(Top(floor.Desk), score => prices.ContainsKey(score.Time));
        Assert.Equal(Floor.StepsADay, Top(floor.Desk).Count(score => score.Time > silent));
    }

    [Fact]
    public void Standing_is_what_off_publishes()
    {
        var on = new Floor(Scoring(Floor.Settings(books: Desk.Book("a", ("A", 1000))), ScoredSteps.AllBesideStanding)).Days(2).Trade(1, 30).Show(30);
        var off = new Floor(Floor.Settings(books: Desk.Book("a", ("A", 1000))) with { Intraday = null }).Days(2).Trade(1, 30).Show(30);
        var time = on.Today.Start + 30 * Floor.Step;
        on.Close().Days(1);
        Assert.Equal(off.Var(), Top(on.Desk).Single(score => score.Time == time && score.Model == StepPromises.Standing).Outcome.Var, 1e-6);
    }

    [Fact]
    public void A_hedge_is_not_judged_on_periods_that_begin_or_end_on_an_old_price_of_one_leg()
    {
        var floor = new Floor(Scoring(Floor.Settings(ModelKind.Ewma), ScoredSteps.All), correlation: 0.98);
        floor.Days(2, (step, symbol, price) => symbol == 1 && step % 26 != 0 ? double.NaN : price);
        var judged = Top(floor.Desk).Where(score => !score.IsBlurred).ToLookup(score => score.Book, score => (score.Time.TimeOfDay.TotalHours - 14.5) * 12);
        Assert.Equal([0, 0, 0, 0], judged["hedged"].Select(step => Math.Round(step) % 26));
        Assert.Equal(1 + Floor.StepsADay, judged["a"].Count());
    }

    [Theory]
    [InlineData(23)]
    [InlineData(24)]
    public void Beside_a_coin_a_stocks_friday_is_forecast_for_monday_and_scored_on_it(int coinsLastHour)
    {
        var hours = new ContinuousSchedule(BarLength.Of(TimeSpan.FromHours(1)));
        var desk = new Desk(Desk.Days("STOCK COIN", Desk.Book("stock", ("STOCK", 1))) with { Intraday = new(hours) { Scored = ScoredSteps.All } });
        for (var day = 0; day < 60; day++)
        {
            var date = Desk.Start.AddDays(day);
            var stock = date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? double.NaN : 100 + 0.25 * day + day % 2;
            desk.Tick(date.AddHours(15), stock, 50 + day % 3).Tick(date.AddHours(20), stock + 0.5, 51 + day % 3);
            desk.Tick(date.AddHours(coinsLastHour), double.NaN, 50 + day % 2);
        }

        var friday = Desk.Start.AddDays(52).AddHours(15);
        Assert.Equal(DayOfWeek.Friday, friday.DayOfWeek);
        Assert.Equal(0.75 + 1, Top(desk).Single(score => score.Time == friday).Outcome.Pnl, 1e-9);
        double VarAt(DateTime time) => Top(desk).Single(score => score.Time == time).Outcome.Var;
        Assert.Equal(1, VarAt(friday.AddHours(5)) / VarAt(friday.AddHours(5 - 24)), 0.05);
        Assert.DoesNotContain(Top(desk), score => score.Time > friday.AddHours(10) && score.Time < friday.AddDays(3));
    }

    private static UniverseSettings Scoring(UniverseSettings settings, ScoredSteps scored) =>
        settings with { Intraday = settings.Intraday! with { Scored = scored, Publishes = false } };

    private static List<Score> Top(Desk desk) => desk.StepScores.FindAll(score => score.Confidence == desk.Settings.Confidences[^1]);

    private Floor Traded(UniverseSettings settings, int days)
    {
        var floor = new Floor(settings);
        return floor.Days(days, (step, symbol, price) => symbol == 0 ? prices[floor.Today.Start + step * Floor.Step] = price : price);
    }
}
