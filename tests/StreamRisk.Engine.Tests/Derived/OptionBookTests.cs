using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;
using static StreamRisk.Engine.Tests.Derived.Textbook;

namespace StreamRisk.Engine.Tests.Derived;

public class OptionBookTests
{
    private static readonly DateOnly Thursday = new(2024, 7, 11);
    private static readonly DateOnly Expiry = new(2024, 8, 16);

    [Theory]
    [InlineData(0, 1, 36)]
    [InlineData(1, 3, 36)]
    [InlineData(0, 1, 1)]
    public void The_risk_of_a_short_straddle_is_that_of_exact_prices_on_the_next_trading_day(int daysAfterThursday, int daysToNext, int daysFromThursdayToExpiry)
    {
        var expiry = Thursday.AddDays(daysFromThursdayToExpiry);
        var options = new Dictionary<string, DerivedTerms> { ["C"] = Pit.Option(OptionRight.Call, 100, expiry), ["P"] = Pit.Option(OptionRight.Put, 100, expiry) };
        var pit = new Pit(Pit.Index(options, ("C", -10), ("P", -10))).WalkTo(Thursday.AddDays(daysAfterThursday));
        double Value(double[] at, double days) => -1000 * (Call(at[0], 100, days, at[1] / 100, 0.04, 0.01) + Put(at[0], 100, days, at[1] / 100, 0.04, 0.01));

        var days = pit.DaysTo(expiry);
        Near(Value(pit.Closes[^1], days), pit.Last.Value);
        Near(Value(pit.Closes[^1], days) - Value(pit.Closes[^2], days + 1), pit.Last.Pnl);
        Near(Var(pit.HistoricalScenarios().Select(moved => Value(moved, days - daysToNext) - Value(pit.Closes[^1], days))), pit.Last.Risk[^1].Var, 1e-4);
    }

    [Fact]
    public void Greeks_are_the_differences_of_the_value_in_money()
    {
        var pit = ShortPuts(("SPX", 30)).WalkTo(Thursday);
        var (spot, volatility, days) = (pit.Closes[^1][0], pit.Closes[^1][1] / 100, pit.DaysTo(Expiry));
        double Value(double bySpot = 0, double byVolatility = 0, double byDays = 0, double byRate = 0) =>
            30 * spot * (1 + bySpot) - 1000 * Put(spot * (1 + bySpot), 100, days + byDays, volatility + byVolatility, 0.04 + byRate, 0.01);
        const double Step = 1e-4;

        var greeks = pit.Last.Greeks!;
        Near((Value(Step) - Value(-Step)) / (2 * Step), greeks.Delta, 1e-5);
        Near(0.01 * (Value(Step) - 2 * Value() + Value(-Step)) / (Step * Step), greeks.Gamma, 1e-4);
        Near(0.01 * (Value(byVolatility: Step) - Value(byVolatility: -Step)) / (2 * Step), greeks.Vega, 1e-5);
        Near((Value(byDays: -Step) - Value(byDays: Step)) / (2 * Step), greeks.Theta, 1e-5);
        Near((Value(byRate: -Step) - Value(byRate: Step)) / 2, greeks.Dv01, 1e-5);
        Assert.Equal(("SPX", greeks), (pit.Last.Underlyings!.Single().Underlying, pit.Last.Underlyings![0].Greeks));
        Near(greeks.Delta / spot, pit.Last.Underlyings[0].Quantity);
    }

    [Fact]
    public void The_parts_by_kind_add_up_and_are_those_of_the_worst_days()
    {
        var pit = ShortPuts().WalkTo(Thursday);
        var (now, days) = (pit.Closes[^1], pit.DaysTo(Expiry));
        double Value(double spot, double volatility, double left) => -1000 * Put(spot, 100, left, volatility / 100, 0.04, 0.01);
        var worst = pit.HistoricalScenarios().MinBy(moved => Value(moved[0], moved[1], days - 1))!;

        // With fewer than a hundred days, the 99% tail lies within the worst.
        var parts = pit.Last.Factors!.ToDictionary(part => part.Kind, part => part.Es);
        Near(Value(now[0], now[1], days) - Value(now[0], now[1], days - 1), parts["time"], 1e-4);
        Near(Value(worst[0], now[1], days - 1) - Value(worst[0], worst[1], days - 1), parts["volatility"], 1e-3);
        Near(pit.Last.Risk[^1].Es, parts.Values.Sum());
        Near(pit.Last.Risk[^1].Var, pit.Last.Factors!.Sum(part => part.Var));
        Near(pit.Last.Risk[^1].Es, pit.Last.Contributions.Sum(part => part.Es));
    }

    [Fact]
    public void A_limit_on_vega_opens_with_the_trade_that_passes_it_and_clears_with_the_one_that_ends_it()
    {
        var settings = Pit.Index(new() { ["P"] = Pit.Option(OptionRight.Put, 100, Expiry) });
        var pit = new Pit(settings with { Books = [Desk.Book("b") with { Limits = new() { Greeks = [new(Greek.Vega, 500, "SPX")] } }] }).WalkTo(Thursday);
        Assert.Equal(new LimitUse("vega:SPX", 500, 0, "ok"), pit.Last.Limits!.Single());

        pit.Desk.Position("b", "P", -100);
        Assert.Equal(new LimitUse("vega:SPX", 500, -pit.Last.Greeks!.Vega, "breached"), pit.Last.Limits!.Single());
        pit.Desk.Position("b", "P", 0);
        Assert.Equal([("vega:SPX", "opened"), ("vega:SPX", "cleared")], pit.Desk.Of(BreachKinds.Limit).Select(breach => (breach.Measure, breach.State)));
    }

    [Fact]
    public void A_what_if_in_an_option_that_nobody_holds_is_what_the_trade_then_gives_and_leaves_no_trace()
    {
        var settings = Pit.Index([], ("SPX", 500));
        var named = new Dictionary<string, SymbolSettings>(settings.Instruments) { ["SPX"] = SymbolSettings.Plain with { Options = new() { Volatility = new(Name: "VIX") } } };
        var pit = new Pit(settings with { Instruments = named }).WalkTo(Thursday);
        var universe = pit.Desk.Universe;
        var before = Desk.Json(universe.Save().Derived);

        var supposed = universe.Inquiries.WhatIf(universe.Books.Find("b")!, new Dictionary<string, double> { ["SPX240816P00100000"] = 5 }).After;
        Assert.Equal(before, Desk.Json(universe.Save().Derived));
        pit.Desk.Position("b", "SPX240816P00100000", 5);
        Assert.Equal(Desk.Json((pit.Last.Risk, pit.Last.Greeks).ToTuple()), Desk.Json((supposed.Risk, supposed.Greeks).ToTuple()));
        Near(500 * pit.Closes[^1][0] + 500 * Put(pit.Closes[^1][0], 100, pit.DaysTo(Expiry), pit.Closes[^1][1] / 100), supposed.Value);
    }

    [Fact]
    public void Stress_tests_reprice_in_full()
    {
        var pit = ShortPuts().WalkTo(Thursday);
        var (spot, volatility) = (pit.Closes[^1][0], pit.Closes[^1][1] / 100);
        double Gain(double newSpot, double newVolatility) =>
            -1000 * (Put(newSpot, 100, pit.DaysTo(Expiry), newVolatility, 0.04, 0.01) - Put(spot, 100, pit.DaysTo(Expiry), volatility, 0.04, 0.01));
        double? Pnl(StressTest test) => pit.Desk.Universe.Inquiries.Stress(test, pit.Desk.Universe.Books.Find("b")!).Pnl;
        var fall = new StressTest("s", new Dictionary<string, double> { ["SPX"] = -0.2 });
        var replay = new StressTest("s", new Dictionary<string, double>());

        Near(Gain(0.8 * spot, volatility), Pnl(fall));
        Near(Gain(0.8 * spot, 1.5 * volatility), Pnl(fall with { Volatility = 0.5 }));
        Near(Gain(0.8 * spot, volatility + 0.1), Pnl(fall with { Volatility = 0.5, Shifts = new Dictionary<string, double> { ["VIX"] = 0.1 } }));
        Near(Gain(0.9 * spot, 3 * volatility), Pnl(replay with { Replayed = new Dictionary<string, double> { ["SPX"] = Math.Log(0.9), ["VIX"] = Math.Log(3) } }));
        Assert.Null(Pnl(replay with { Replayed = new Dictionary<string, double> { ["SPX"] = Math.Log(0.9) } }));
        var slip = new StressTest("s", new Dictionary<string, double> { ["SPX"] = -0.02 });
        Assert.InRange(Pnl(slip with { Conditional = true })!.Value, Gain(0.98 * spot, 1.15 * volatility), Gain(0.98 * spot, 1.03 * volatility));
    }

    [Fact]
    public void A_foreign_option_is_held_whole_in_its_currency()
    {
        var settings = Desk.Days("DAX EURUSD", Desk.Book("b", ("C", 2))) with
        {
            Instruments = new Dictionary<string, SymbolSettings> { ["DAX"] = new(new Future(25)) { Rates = [new("EURUSD")] }, ["EURUSD"] = new(new CurrencyPair()) },
            Derived = new Dictionary<string, DerivedTerms> { ["C"] = Pit.Option(OptionRight.Call, 100, Expiry, "DAX") with { Volatility = new(0.2) } },
            Model = new() { Kind = Models.Specification.ModelKind.Hs },
        };
        var pit = new Pit(settings).WalkTo(Thursday);
        double Value(double[] at, double days) => 200 * Call(at[0], 100, days, 0.2, rate: 0.04, yield: 0.04) * at[1];

        var days = pit.DaysTo(Expiry);
        Near(Value(pit.Closes[^1], days) - Value(pit.Closes[^2], days + 1), pit.Last.Pnl);
        Near(Var(pit.HistoricalScenarios().Select(moved => Value(moved, days - 1) - Value(pit.Closes[^1], days))), pit.Last.Risk[^1].Var, 1e-4);
        Assert.Equal(["price", "fx", "time"], pit.Last.Factors!.Select(part => part.Kind));
    }

    [Fact]
    public void An_option_on_a_price_below_zero_is_priced_by_Bachelier()
    {
        var settings = Desk.Days("CL", Desk.Book("b", ("P", 1))) with
        {
            Instruments = new Dictionary<string, SymbolSettings> { ["CL"] = new(new Future(1000)) { Moves = Movement.Absolute } },
            Derived = new Dictionary<string, DerivedTerms> { ["P"] = new OptionTerms("CL", OptionRight.Put, -5, new(2025, 3, 6), ExerciseStyle.European, 1000) { Volatility = new(20) } },
        };
        Near(1000 * 20 / Math.Sqrt(2 * Math.PI), new Pit(settings).Close(-5).Last.Value);
    }

    [Theory]
    [InlineData(double.NaN, 1, "VIX has no quote")]
    [InlineData(20, 1, "VIX stands at 2000%")]
    public void An_option_without_a_sound_volatility_makes_its_book_incomplete_and_says_why(double quote, double unit, string why)
    {
        var settings = Pit.Index(new() { ["P"] = Pit.Option(OptionRight.Put, 100, Expiry) }, ("P", -10), ("SPX", 1));
        var last = new Pit(settings with { Instruments = new Dictionary<string, SymbolSettings> { ["VIX"] = Pit.Volatility with { Unit = unit } } }).Close(100, quote).Last;
        Assert.Equal((true, null, "P"), (last.Incomplete, last.Value, last.MissingSymbols!.Single()));
        Assert.Contains(why, last.Notes!.Single(note => note is { Symbol: "P", Kind: NoteKinds.Unpriced }).Text);
        Assert.Contains(why, last.Model.Detail);
    }

    [Fact]
    public void A_volatility_that_begins_late_borrows_from_its_underlying_until_it_has_a_history()
    {
        var pit = ShortPuts();
        var fixedVolatility = new Pit(Pit.Index(new() { ["P"] = Pit.Option(OptionRight.Put, 100, Expiry) with { Volatility = new(0.2) } }, ("P", -10)));
        foreach (var close in new Pit(Pit.Index([])).WalkTo(Thursday.AddDays(-35)).Closes)
        {
            pit.Close(close[0], double.NaN);
            fixedVolatility.Close(close[0], double.NaN);
        }

        Assert.Equal((false, NoteKinds.Borrowed), (pit.Close(100, 20).Last.Incomplete, pit.Last.Notes!.Single().Kind));
        Assert.Contains("borrowed from SPX", pit.Last.Model.Detail);
        Assert.True(pit.Last.Risk[^1].Var > 1.1 * fixedVolatility.Close(100, 20).Last.Risk[^1].Var);
        var fall = new StressTest("s", new Dictionary<string, double> { ["SPX"] = -0.035 });
        double Pnl(StressTest test) => pit.Desk.Universe.Inquiries.Stress(test, pit.Desk.Universe.Books.Find("b")!).Pnl!.Value;
        Assert.True(Pnl(fall with { Conditional = true }) < 1.15 * Pnl(fall));
        Assert.Null(pit.WalkTo(Thursday).Last.Notes);
    }

    [Fact]
    public void After_a_spike_ten_days_do_not_compound_a_volatility_beyond_what_markets_have_seen()
    {
        // With the index at rest, the put's loss tells the volatility.
        var settings = Pit.Index(new() { ["P"] = Pit.Option(OptionRight.Put, 100, new(2025, 12, 19)) }, ("P", -10));
        var pit = new Pit(settings with { Horizons = [10], Model = new() { Kind = Models.Specification.ModelKind.Fhs, Scenarios = 2048, RefitEvery = 1000 } });
        var random = new Numerics.Sampling.Rng(2);
        double level = 0, variance = 0.0036;
        for (var day = 0; day < 300; day++)
        {
            var move = Math.Sqrt(variance) * random.NextNormal();
            variance = 0.0004 + 0.3 * move * move + 0.6 * variance;
            level = 0.97 * level + move;
            pit.Close(100 + 0.01 * random.NextNormal(), 15 * Math.Exp(level));
        }

        var volatility = pit.Close(100, 2.1 * pit.Closes[^1][1]).Closes[^1][1] / 100;
        double Loss(double growth) => 1000 * (Put(100, 100, pit.DaysTo(new(2025, 12, 5)), growth * volatility, 0.04, 0.01) - Put(100, 100, pit.DaysTo(new(2025, 12, 19)), volatility, 0.04, 0.01));
        Assert.InRange(pit.Last.Risk[^1].Es, Loss(1.5), Loss(3.3));
    }

    private static Pit ShortPuts(params (string, double)[] others) => new(Pit.Index(new() { ["P"] = Pit.Option(OptionRight.Put, 100, Expiry) }, [("P", -10), .. others]));
}
