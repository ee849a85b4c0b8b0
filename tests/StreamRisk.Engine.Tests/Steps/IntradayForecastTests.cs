using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Tests.Steps;

public class IntradayForecastTests
{
    private const int Noon = 30;

    // A million, times the 1% quantile of exp(N(0, 0.01²)) − 1.
    private const double TrueVar = 22_995;

    // The same with ewma's variance after a halving: 0.01² × 0.966 + (ln 2)² × 0.034.
    private const double VarAfterHalving = 258_000;

    public static TheoryData<string> Kinds => ["GasVine", "Vine", "Dcc", "Fhs", "Ewma"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_fall_of_15_percent_by_noon_doubles_the_var_and_clears_no_breach(string kind)
    {
        var book = Desk.Book("a", ("A", 10_000)) with { Limits = new() { Var = 10_000 } };
        var floor = new Floor(Floor.Settings(Enum.Parse<ModelKind>(kind), book));
        var before = floor.Var();
        for (var step = 1; step <= Noon; step++)
        {
            floor.Trade(step, step, (at, _, price) => price * (1 - 0.15 * at / Noon), scale: 0).Show(step);
            Assert.True(floor.Var() > 0.9 * before);
        }

        Assert.True(floor.Var() > 2 * before, $"{floor.Var()} after {before}");
        Assert.Equal([BreachStates.Opened], floor.Desk.Of(BreachKinds.Limit).Select(breach => breach.State));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_crash_counts_before_its_step_ends(string kind)
    {
        var floor = new Floor(Floor.Settings(Enum.Parse<ModelKind>(kind), Desk.Book("a", ("A", 10_000))));
        var before = floor.Var();
        var time = floor.Today.Start.AddHours(3).AddSeconds(7);
        floor.Desk.Tick(time, 0.85 * floor.True[0], double.NaN).Refresh();
        Assert.True(floor.Var() > 2 * before);
        Assert.Equal(new(IntradayBases.Today, time), floor.Desk.Last("a").Intraday);
    }

    [Fact]
    public void A_trade_in_the_second_of_a_crash_does_not_clear_its_breach()
    {
        var floor = new Floor(Floor.Settings(ModelKind.Ewma, Desk.Book("a", ("A", 10_000))));
        var limit = 1.5 * floor.Var();
        floor = new Floor(Floor.Settings(ModelKind.Ewma, Desk.Book("a", ("A", 10_000)) with { Limits = new() { Var = limit } }));
        var time = floor.Today.Start.AddHours(3).AddSeconds(7.2);
        floor.Desk.Tick(time, 0.85 * floor.True[0], double.NaN).Refresh();
        floor.Desk.Trade(time.AddSeconds(0.1), "a", "A", 9_990).Tick(time.AddSeconds(0.5), 0.85 * floor.True[0], double.NaN).Refresh();
        Assert.Equal([BreachStates.Opened], floor.Desk.Of(BreachKinds.Limit).Select(breach => breach.State));
    }

    [Fact]
    public void A_step_opens_a_limit_on_its_own_time_though_nobody_looks()
    {
        var floor = new Floor(Floor.Settings(ModelKind.Ewma, Floor.Money("a", 1e6, 0) with { Limits = new() { Var = 2 * TrueVar } }));
        floor.Trade(1, 12, (step, _, price) => step < 10 ? price : 0.85 * price);
        var breach = Assert.Single(floor.Desk.Of(BreachKinds.Limit));
        Assert.Equal(floor.Today.Start + 10 * Floor.Step, breach.Time);
        Assert.Contains(floor.Desk.Forecasts, forecast => forecast.Id == breach.ForecastId);
    }

    [Fact]
    public void Steps_that_a_refresh_has_overtaken_are_not_published_after_it()
    {
        var floor = new Floor(Floor.Settings(ModelKind.Ewma, Floor.Money("a", 1e6, 0)));
        DateTime[] ends = [.. Enumerable.Range(1, 4).Select(step => floor.Today.Start + step * Floor.Step)];
        Array.ForEach(ends, end => floor.Desk.TickAhead(end, floor.True));
        floor.Desk.Refresh();
        floor.Show(4);
        Assert.Equal(ends[..3], floor.Desk.Overtaken.Select(forecast => forecast.AsOf));
        Assert.Equal([ends[3]], floor.Desk.Forecasts.Where(forecast => forecast.Kind == ForecastKinds.Live).Select(forecast => forecast.AsOf).Distinct());
    }

    [Fact]
    public void With_no_ticks_today_the_forecast_is_that_of_the_last_close_and_says_so()
    {
        var floor = new Floor(Floor.Settings()).Days(2);
        var close = floor.Desk.Last("a");
        floor.Show(Noon).Desk.Restart();
        var live = floor.Desk.Refresh().Last("a");
        Assert.Equal(ForecastKinds.Live, live.Kind);
        Assert.Equal(Desk.Json(close.Risk), Desk.Json(live.Risk));
        Assert.Equal(new(IntradayBases.Close, close.AsOf), live.Intraday);
    }

    [Fact]
    public void Off_keeps_the_last_closes_scenarios()
    {
        var floor = new Floor(Floor.Settings(books: Desk.Book("a", ("A", 10_000))) with { Intraday = null });
        var before = floor.Var();
        floor.Trade(1, 2, (_, _, price) => 0.85 * price, scale: 0).Show(2);
        Assert.Equal(0.85, floor.Var() / before, 1e-6);
        Assert.Null(floor.Desk.Last("a").Intraday);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(Noon)]
    [InlineData(Floor.StepsADay)]
    public void One_price_a_day_gives_the_bar_forecasts_of_off(int stamp)
    {
        string Bars(UniverseSettings settings)
        {
            var floor = new Floor(settings);
            for (var day = 0; day < 5; day++)
            {
                floor.Trade(stamp, stamp, scale: 10).Show(stamp).Close();
            }

            return Desk.Json(floor.Desk.Forecasts.Where(forecast => forecast.Kind == ForecastKinds.Bar).Select(forecast => forecast.Risk));
        }

        Assert.Equal(Bars(Floor.Settings() with { Intraday = null }), Bars(Floor.Settings()));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_does_not_jump_at_the_close_or_at_a_quiet_open(string kind)
    {
        var floor = new Floor(Floor.Settings(Enum.Parse<ModelKind>(kind))).Days(2);
        floor.Trade(1, Floor.StepsADay - 1, scale: 2.5).Show(Floor.StepsADay - 1);
        double[] before = [floor.Var("a"), floor.Var("hedged")];
        floor.Trade(Floor.StepsADay, Floor.StepsADay).Close();
        double[] close = [floor.Var("a"), floor.Var("hedged")];
        floor.Trade(1, 1, scale: 0).Show(1);
        double[] open = [floor.Var("a"), floor.Var("hedged")];
        Assert.All(close.Zip(before), pair => Assert.Equal(1, pair.First / pair.Second, 0.04));
        Assert.All(open.Zip(close), pair => Assert.Equal(1, pair.First / pair.Second, 0.04));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(0.4)]
    public void The_next_bar_forecast_finds_a_new_volatility_sooner_than_closes_alone_do(double scale)
    {
        double Miss(UniverseSettings settings) =>
            Enumerable.Range(1, 3).Average(seed => Math.Abs(Math.Log(new Floor(settings, (ulong)seed).Days(6, scale: scale).Var() / (scale * TrueVar))));

        Assert.True(Miss(Floor.Settings()) < Math.Max(0.1, 0.65 * Miss(Floor.Settings() with { Intraday = null })));
    }

    [Fact]
    public void A_bounce_of_twice_a_steps_move_is_no_volatility()
    {
        var sides = new Random(1);
        var plain = new Floor(Floor.Settings()).Days(4);
        var bouncing = new Floor(Floor.Settings()).Days(4, (_, _, price) => price * (sides.Next(2) == 0 ? 0.998 : 1.002));
        Assert.Equal(1, bouncing.Var() / plain.Var(), 0.1);
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(0.01)]
    public void A_wrong_price_that_the_next_step_takes_back_leaves_nothing(double share)
    {
        var plain = new Floor(Floor.Settings()).Days(1).Trade(1, Noon).Show(Noon);
        var spiked = new Floor(Floor.Settings()).Days(1).Trade(1, Noon, (step, symbol, price) => (step, symbol) == (20, 0) ? share * price : price).Show(Noon);
        Assert.Equal(1, spiked.Var() / plain.Var(), 0.01);
    }

    [Fact]
    public void A_late_start_is_not_taken_for_a_wild_step()
    {
        var floor = new Floor(Floor.Settings());
        var before = floor.Var();
        floor.Trade(60, 60, (_, _, price) => 1.009 * price, scale: 0).Show(60);
        Assert.Equal(1, floor.Var() / before, 0.03);
    }

    [Fact]
    public void A_symbol_that_trades_every_two_hours_keeps_its_var()
    {
        static double Thin(int step, int symbol, double price) => symbol == 0 && step % 26 != 0 ? double.NaN : price;
        var off = new Floor(Floor.Settings() with { Intraday = null }).Days(5, Thin);
        Assert.Equal(1, new Floor(Floor.Settings()).Days(5, Thin).Var() / off.Var(), 0.05);
    }

    [Fact]
    public void A_hedge_holds_when_only_one_of_its_legs_has_ticks()
    {
        var floor = new Floor(Floor.Settings(), correlation: 0.99);
        floor.Trade(1, Noon, (step, symbol, price) => symbol == 0 ? price * (1 - 0.08 * step / Noon) : double.NaN, scale: 3).Show(Noon);

        // At this correlation the hedged book has √0.02 of the risk of one leg.
        Assert.InRange(floor.Var("hedged") / floor.Var("a"), 0.1, 0.25);
    }

    [Fact]
    public void Legs_that_part_today_raise_the_risk_of_their_hedge()
    {
        var floor = new Floor(Floor.Settings(ModelKind.Ewma), correlation: 0.95);
        var before = floor.Var("hedged");
        floor.Trade(1, 1, (_, symbol, price) => price * (symbol == 0 ? 0.99 : 1.01), scale: 0).Show(1);

        // The spread's variance was about 0.1% of a percent, and gains 3.4% of a move of 2%.
        Assert.InRange(floor.Var("hedged") / before, 1.3, 1.8);
    }

    [Fact]
    public void A_split_that_is_declared_late_takes_its_effect_back_at_once()
    {
        var plain = new Floor(Floor.Settings()).Trade(1, Noon).Show(Noon);
        var split = new Floor(Floor.Settings()).Trade(1, Noon, (_, symbol, price) => symbol == 0 ? price / 2 : price).Show(Noon);
        split.Desk.Declare(split.Desk.Settings.ActionOn("A", DateOnly.FromDateTime(split.Today.End)) with { Split = 2 });
        split.Desk.Refresh();
        Assert.Equal(1, split.Var() / plain.Var(), 0.1);
    }

    [Fact]
    public void A_leap_at_a_splits_ratio_is_asked_about_at_its_step_and_a_split_of_one_makes_it_real()
    {
        var floor = new Floor(Floor.Settings(ModelKind.Ewma)).Trade(1, 2, (_, symbol, price) => symbol == 0 ? price / 2 : price).Show(2);
        Assert.Equal(floor.Today.Start + Floor.Step, Assert.Single(floor.Desk.Of(BreachKinds.Model)).Time);

        floor.Desk.Declare(floor.Desk.Settings.ActionOn("A", DateOnly.FromDateTime(floor.Today.End)));
        floor.Desk.Refresh();
        Assert.Equal(1, floor.Var() / VarAfterHalving, 0.03);
        floor.Trade(3, Floor.StepsADay, (_, symbol, price) => symbol == 0 ? price / 2 : price).Close();
        Assert.Equal(1, floor.Var() / VarAfterHalving, 0.03);
        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], floor.Desk.Of(BreachKinds.Model).Select(breach => breach.State));
    }

    [Fact]
    public void A_price_that_halves_little_by_little_is_no_split()
    {
        var floor = new Floor(Floor.Settings(ModelKind.Ewma)).Days(1, (step, _, price) => price * Math.Pow(0.5, (double)step / Floor.StepsADay));
        Assert.Empty(floor.Desk.Of(BreachKinds.Model));
        Assert.Equal(1, floor.Var() / VarAfterHalving, 0.03);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(Noon)]
    public void The_close_after_a_gap_or_a_halt_keeps_its_risk(int reopening)
    {
        static double Fallen(int step, int symbol, double price) => 0.85 * price;
        var floor = new Floor(Floor.Settings()).Trade(reopening, Floor.StepsADay - 1, Fallen).Show(Floor.StepsADay - 1);
        var before = floor.Var();
        Assert.Equal(1, floor.Trade(Floor.StepsADay, Floor.StepsADay, Fallen).Close().Var() / before, 0.03);
    }

    [Fact]
    public void The_close_keeps_the_risk_of_a_fall_after_which_the_price_stood_still()
    {
        static double Fallen(int step, int symbol, double price) => 0.85 * price;
        var floor = new Floor(Floor.Settings()).Trade(Noon, Noon + 2, Fallen, scale: 0).Show(Noon + 2);
        var before = floor.Var();
        Assert.Equal(1, floor.Close().Var() / before, 0.03);
    }

    [Fact]
    public void A_jump_counts_in_full_at_its_own_step()
    {
        static double Fallen(int step, int symbol, double price) => step < Noon ? price : 0.9 * price;
        var floor = new Floor(Floor.Settings()).Trade(1, Noon, Fallen).Show(Noon);
        var atOnce = floor.Var();
        Assert.True(floor.Trade(Noon + 1, Noon + 18, Fallen).Show(Noon + 18).Var() < 1.03 * atOnce);
    }

    [Fact]
    public void What_if_and_conditional_stress_use_todays_volatility()
    {
        var test = new StressTest("B falls", new Dictionary<string, double> { ["B"] = -0.01 }, Conditional: true);
        var floor = new Floor(Floor.Settings() with { Stresses = [test] });
        static double Width(StressResult result) => result.PnlRange![1] - result.PnlRange[0];
        var before = floor.Desk.Last("a");
        floor.Trade(1, Noon, scale: 6).Show(Noon);
        var after = floor.Desk.Last("a");
        var book = floor.Desk.Universe.Books.Find("a")!;
        Assert.True(Floor.VarOf(after) > 1.5 * Floor.VarOf(before));
        Assert.Equal(2, Floor.VarOf(floor.Desk.Universe.Inquiries.WhatIf(book, new Dictionary<string, double> { ["A"] = 1e6 }).After) / Floor.VarOf(after), 1e-6);
        Assert.True(Width(after.Stresses![0]) > 1.5 * Width(before.Stresses![0]));
        Assert.Equal(Width(after.Stresses[0]), Width(floor.Desk.Universe.Inquiries.Stress(test, book)), 1.0);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Neither_restarts_nor_refreshes_change_what_the_steps_and_closes_give(string kind)
    {
        string Run(Action<Desk> between)
        {
            var floor = new Floor(Floor.Settings(Enum.Parse<ModelKind>(kind)) with { Horizons = [1, 3] });
            List<Forecast> seen = [];
            for (var day = 0; day < 3; day++)
            {
                foreach (var step in new[] { 1, 2, 9, 20, 33, 50, 66 })
                {
                    floor.Trade(step, step, scale: 5);
                    between(floor.Desk);
                    seen.Add(floor.Show(step).Desk.Last("hedged"));
                }

                seen.Add(floor.Close().Desk.Last("hedged"));
            }

            return Desk.Json(new { Risk = seen.Select(forecast => forecast.Risk), Scores = floor.Desk.StepScores.Select(score => score.Outcome) });
        }

        var plain = Run(_ => { });
        Assert.Equal(plain, Run(desk => desk.Refresh()));
        Assert.Equal(plain, Run(desk => desk.Restart()));
    }
}
