using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using static StreamRisk.Engine.Tests.Timeline;
using static StreamRisk.Engine.Tests.Zigzag;

namespace StreamRisk.Engine.Tests.Factors;

/// <summary>Each test begins with ten weeks of prices that end on a Friday. The two symbols have a volatility of 1% a day.</summary>
public class DailyTradingTimeTests
{
    private static readonly DateTime Friday = Utc("2024-05-10");
    private static readonly DateTime Monday = Friday.AddDays(3);
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private static readonly UniverseSettings Daily = Desk.Minutes("A B", Holding("a", "A"), Holding("b", "B"), Holding("both", "A", "B")) with
    {
        Schedule = EveryDay,
        Linear = true,
        Model = Zigzag.Model,
    };

    private readonly Zigzag a = new();
    private readonly Zigzag b = new();

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_share_beside_a_coin_has_one_days_risk_on_every_day_and_its_weekends_are_not_scored(bool hasCalendar, bool filledForward)
    {
        var timeline = BesideACoin(hasCalendar ? WithCalendars(Exchange(Day), null) : Daily, filledForward);
        var forecasts = timeline.Desk.Forecasts.FindAll(forecast => forecast.Book == "a")[^14..];
        Assert.All(forecasts, forecast => AssertRiskOf(bars: 1, forecast.Risk[^1].Var));
        Assert.Equal(Through(Friday, 28, Day).Where(IsWeekday), timeline.Scored("a")[^20..]);
    }

    [Fact]
    public void A_book_of_a_share_and_a_coin_is_forecast_for_Saturday_with_the_share_standing_still()
    {
        var timeline = BesideACoin(Daily);
        AssertRiskOf(bars: 1, timeline.Var("both"));
        Assert.Equal(0, timeline.Last("both").Contributions[0].Es, 0.005);
        Assert.Equal(Through(Friday, 7, Day), timeline.Scored("both")[^7..]);
    }

    [Fact]
    public void Ten_days_of_a_share_beside_a_coin_are_ten_of_its_own()
    {
        var scored = BesideACoin(Daily with { Horizons = [1, 10] }).Scored("a", horizon: 10);
        Assert.Equal(14 * Day, scored[^1] - scored[^2]);
    }

    [Fact]
    public void A_market_that_is_closed_on_Monday_stands_still_in_Fridays_forecast_of_a_book_that_trades()
    {
        var timeline = OnWeekdays(WithCalendars(Exchange(Day), Exchange(Day, "2024-05-13")));
        AssertRiskOf(bars: 1, timeline.Var("both"));
        AssertRiskOf(bars: 1, timeline.Var("b"));
    }

    [Fact]
    public void A_holiday_of_a_symbols_own_calendar_is_no_missed_bar()
    {
        var timeline = OnWeekdays(WithCalendars(Exchange(Day), Exchange(Day, "2024-05-13"))).Close(Monday, a.Next(), None);
        AssertRiskOf(bars: 1, timeline.Var("b"));
        Assert.Empty(timeline.Last("b").StaleSymbols);
        timeline.Close(Monday + Day, a.Next(), b.Next());
        AssertRiskOf(bars: 1, timeline.Var("b"));
        Assert.Equal([Friday, Monday + Day], timeline.Scored("b")[^2..]);
    }

    [Theory]
    [InlineData("future", false)]
    [InlineData("cash", true)]
    public void A_foreign_future_keeps_its_risk_through_a_holiday_on_which_its_currency_trades_and_a_share_has_that_of_its_currency(string kind, bool scored)
    {
        var foreign = new SymbolSettings(InstrumentKinds.ByName[kind](1)) { Rates = [new("A")], Schedule = Exchange(Day, "2024-05-14") };
        var timeline = OnWeekdays(Daily with { Instruments = new Dictionary<string, SymbolSettings> { ["B"] = foreign } }).Close(Monday, a.Next(), b.Next());
        AssertRiskOf(bars: 1, timeline.Var("b"));
        Assert.Equal(scored, timeline.Close(Monday + Day, a.Next(), None).Scored("b").Contains(Monday + Day));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    [InlineData(4, 3)]
    public void Each_missed_bar_adds_one_bars_variance_to_any_horizon_and_three_at_most(int missed, int added)
    {
        var timeline = OnWeekdays(Daily with { Horizons = [1, 10] });
        var tenDays = timeline.Var("a", horizon: 10);
        for (var day = 0; day < missed; day++)
        {
            timeline.Close(Monday.AddDays(day), None, b.Next());
        }

        AssertRiskOf(1 + added, timeline.Var("a"));
        AssertRiskOf(bars: 1, timeline.Var("b"));
        Assert.Equal(Math.Sqrt((10.0 + added) / 10), timeline.Var("a", horizon: 10) / tenDays, 1e-4);
        Assert.Equal(["A"], timeline.Last("a").StaleSymbols);
    }

    [Fact]
    public void The_move_that_makes_up_for_missed_bars_counts_as_one_over_that_many()
    {
        var timeline = OnWeekdays(Daily).Close(Monday, a.Next(), None).Close(Monday + Day, a.Next(), None).Close(Monday + 2 * Day, a.Next(), b.Next(3));
        AssertRiskOf(bars: 1, timeline.Var("b"));
        Assert.Equal([Friday, Monday + 2 * Day], timeline.Scored("b")[^2..]);
    }

    [Theory]
    [InlineData(1, 1, true)]
    [InlineData(2, 1, true)]
    [InlineData(3, 4, false)]
    public void Up_to_two_weekdays_without_any_price_are_holidays_and_more_are_a_gap(int silent, int bars, bool scored)
    {
        var end = Monday.AddDays(silent);
        var timeline = OnWeekdays(Daily).Close(end, a.Next(bars), b.Next(bars));
        AssertRiskOf(bars: 1, timeline.Var("a"));
        Assert.Equal(scored, timeline.Scored("a").Contains(end));
    }

    [Fact]
    public void A_week_from_Sunday_to_Thursday_is_learned()
    {
        var timeline = new Timeline(Daily);
        foreach (var date in Through(Friday, 280, Day))
        {
            timeline.Close(date, IsWeekday(date) ? a.Next() : None, date.DayOfWeek < DayOfWeek.Friday ? b.Next() : None);
        }

        AssertRiskOf(bars: 1, timeline.Var("b"));
        Assert.Empty(timeline.Last("b").StaleSymbols);
    }

    [Fact]
    public void A_delisted_symbol_stays_stale_is_not_scored_and_harms_no_other()
    {
        var timeline = OnWeekdays(Daily);
        foreach (var date in Through(Friday + 70 * Day, 70, Day).Where(IsWeekday))
        {
            timeline.Close(date, a.Next(), None);
        }

        AssertRiskOf(bars: 1, timeline.Var("a"));
        AssertRiskOf(bars: 4, timeline.Var("b"));
        Assert.Equal(["B"], timeline.Last("b").StaleSymbols);
        Assert.Equal(Friday, timeline.Scored("b")[^1]);
    }

    [Fact]
    public void A_halt_that_is_filled_forward_counts_as_missing_from_its_fifth_close_and_is_asked_about()
    {
        var timeline = OnWeekdays(Daily);
        foreach (var (repeat, date) in Through(Friday + 42 * Day, 42, Day).Where(IsWeekday).Index())
        {
            timeline.Close(date, a.Next(), b.Price);
            Assert.Equal(repeat >= 4, timeline.Desk.Of(BreachKinds.Model).Exists(breach => breach.Message!.Contains("Is it halted?", StringComparison.Ordinal)));
        }

        AssertRiskOf(bars: 4, timeline.Var("b"));
        Assert.Equal(["B"], timeline.Last("b").StaleSymbols);

        timeline.Restart(Friday + 42 * Day).Close(Monday + 42 * Day, a.Next(), b.Next(31));
        AssertRiskOf(bars: 1, timeline.Var("b"));
        Assert.DoesNotContain(Monday + 42 * Day, timeline.Scored("b"));
        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], timeline.Desk.Of(BreachKinds.Model).Where(breach => breach.Symbol == "B").Select(breach => breach.State));
    }

    [Fact]
    public void A_symbol_that_mostly_repeats_its_close_is_not_taken_for_halted()
    {
        var timeline = new Timeline(Daily);
        foreach (var (bar, date) in Through(Friday, 140, Day).Where(IsWeekday).Index())
        {
            timeline.Close(date, a.Next(), bar % 8 == 1 ? b.Next() : b.Price);
        }

        Assert.DoesNotContain(timeline.Desk.Of(BreachKinds.Model), breach => breach.Symbol == "B");
    }

    private static UniverseSettings WithCalendars(IBarSchedule? ofA, IBarSchedule? ofB) => Daily with
    {
        Instruments = new Dictionary<string, SymbolSettings>
        {
            ["A"] = SymbolSettings.Plain with { Schedule = ofA },
            ["B"] = SymbolSettings.Plain with { Schedule = ofB },
        },
    };

    private Timeline OnWeekdays(UniverseSettings settings)
    {
        var timeline = new Timeline(settings);
        foreach (var date in Through(Friday, 70, Day).Where(IsWeekday))
        {
            timeline.Close(date, a.Next(), b.Next());
        }

        return timeline;
    }

    /// <summary>A is the share, and B the coin.</summary>
    private Timeline BesideACoin(UniverseSettings settings, bool filledForward = false)
    {
        var timeline = new Timeline(settings);
        foreach (var date in Through(Friday, 75, Day))
        {
            var atWeekends = filledForward ? a.Price : None;
            timeline.Close(date, IsWeekday(date) ? a.Next() : atWeekends, b.Next());
        }

        return timeline;
    }
}
