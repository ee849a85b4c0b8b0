using CsCheck;
using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Options;
using StreamRisk.Tests.Support;
using static StreamRisk.Engine.Tests.Derived.Textbook;

namespace StreamRisk.Engine.Tests.Derived;

public class OptionLedgerTests
{
    private static readonly DateOnly Friday = new(2024, 3, 8);
    private static readonly DateOnly Later = new(2024, 6, 21);

    [Fact]
    public void A_put_pays_its_intrinsic_value_at_expiry_and_is_then_gone()
    {
        var pit = Holding(Pit.Option(OptionRight.Put, 100, Friday), -10).Close(100, 20).Close(101, 20).Close(97, 20);
        Near(-3000 + 1000 * Put(101, 100, 1, 0.2, 0.04, 0.01), pit.Last.DayPnl);
        Assert.Equal((0, false), (pit.Last.Value, pit.Last.Incomplete));

        pit.Close(80, 50);
        Assert.Equal((0, 0, false, 0), (pit.Last.Value, pit.Last.DayPnl, pit.Last.Incomplete, pit.Last.Risk[^1].Var));
        Assert.Empty(pit.Desk.Refusals);
    }

    [Fact]
    public void Over_its_life_any_trading_of_an_option_earns_its_payoff_less_the_premiums_paid()
    {
        var day = Gen.Select(Gen.Double[95, 105], Gen.Double[15, 30], Gen.Int[-5, 5], Gen.Double[0, 4]);
        Gen.Select(day.Array[8], Gen.Bool, Gen.Bool).ForAll(
            (days, isCall, isAmerican) =>
            {
                var terms = Pit.Option(isCall ? OptionRight.Call : OptionRight.Put, 100, new(2024, 3, 15));
                var pit = Holding(isAmerican ? terms with { Style = ExerciseStyle.American } : terms, 0).Close(100, 20);
                double held = 0, cash = 0, earned = 0;
                foreach (var (spot, volatility, position, premium) in days)
                {
                    if (pit.Next < terms.Expiry)
                    {
                        pit.Desk.Trade(Pit.Stamp(pit.Next), "b", "O", position, premium);
                        cash -= 100 * (position - held) * premium;
                        held = position;
                    }

                    cash += pit.Next == terms.Expiry ? 100 * held * Math.Max(isCall ? spot - 100 : 100 - spot, 0) : 0;
                    earned += pit.Close(spot, volatility).Last.DayPnl!.Value;
                }

                Assert.Equal(cash, earned, 1e-6);
            },
            cases: 40);
    }

    [Fact]
    public void A_closing_position_that_is_dated_long_after_the_expiry_changes_nothing()
    {
        var pit = Holding(Pit.Option(OptionRight.Put, 100, Friday), -10).Close(100, 20);
        pit.Desk.Trade(Pit.Stamp(new(2024, 3, 20)), "b", "O", 0);
        Assert.Equal((0, 0, false), (pit.WalkTo(new(2024, 3, 22)).Last.Value, pit.Last.DayPnl, pit.Last.Incomplete));
    }

    [Fact]
    public void An_option_that_expired_long_ago_is_worth_nothing_and_is_no_error()
    {
        var pit = Holding(Pit.Option(OptionRight.Put, 200, new(2020, 1, 17)), -10).Close(100, 20).Close(90, 20);
        Assert.All(pit.Desk.Forecasts, forecast => Assert.Equal((0, false), (forecast.Value, forecast.Incomplete)));
        Assert.Equal(0, pit.Last.DayPnl);
    }

    [Fact]
    public void A_short_put_that_is_settled_physically_leaves_the_shares_until_a_position_says_otherwise()
    {
        var pit = Holding(Pit.Option(OptionRight.Put, 100, Friday) with { Delivers = true }, -10).Close(100, 20).Close(101, 20).Close(97, 20);
        Near(-3000 + 1000 * Put(101, 100, 1, 0.2, 0.04, 0.01), pit.Last.DayPnl);
        Near(97_000, pit.Last.Value);
        Near(-2000, pit.Close(95, 20).Last.DayPnl);
        Near(95_000, pit.Desk.Position("b", "SPX", 1000).Last("b").Value);
    }

    [Fact]
    public void A_corrected_close_of_the_expiry_date_takes_a_delivery_back()
    {
        var pit = Holding(Pit.Option(OptionRight.Call, 100, Friday) with { Delivers = true }, 10).Close(100, 20).Close(101, 20).Close(102.5, 20);
        Near(102_500, pit.Last.Value);
        pit.Desk.Correct("SPX", Friday, 99);
        Assert.Equal((0, 0), (pit.Close(103, 20).Last.Value, pit.Last.DayPnl));
    }

    [Fact]
    public void An_expiry_without_a_price_says_which_it_took()
    {
        var last = Holding(Pit.Option(OptionRight.Call, 100, Friday), 10).Close(100, 20).Close(99, 20).Close(double.NaN, 20).Last;
        Assert.Equal((NoteKinds.OldPrice, "O"), (last.Notes!.Single().Kind, last.StaleSymbols.Single()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void After_a_split_an_OCC_symbol_is_the_new_contract_unless_the_old_one_of_that_name_is_still_held(double stillHeld)
    {
        const string Half = "SPX240621P00050000";
        var pit = new Pit(Pit.Index([]));
        pit.Desk.Trade(Pit.Stamp(pit.Next), "other", Half, 1);
        pit.Quote(Half, 0.01).Close(100, 20);
        pit.Desk.Trade(Pit.Stamp(pit.Next), "other", Half, stillHeld);
        pit.Close(100, 20).Close(100, 20);
        pit.Desk.Declare(pit.Desk.Settings.ActionOn("SPX", pit.Next) with { Split = 2 });
        pit.Desk.Trade(Pit.Stamp(pit.Next), "b", Half, -20);
        Assert.Equal(stillHeld == 0 ? -5840 : null, pit.Quote(Half, 2.92).Close(50, 20).Last.Value is { } value ? Math.Round(value, 6) : (double?)null);

        pit.Desk.Trade(Pit.Stamp(pit.Next), "other", Half, 0);
        Near(-6000, pit.Quote(Half, 3).Close(50, 20).Last.Value);
    }

    [Fact]
    public void An_exercise_gives_up_the_time_value()
    {
        var pit = Holding(Pit.Option(OptionRight.Call, 90, Later), 2).Close(100, 20);
        var before = pit.Last.Value!.Value;
        pit.Desk.Apply(new PositionSet("b", "O", 0, Claims: true, pit.Desk.Record("positions"), Pit.Stamp(pit.Next)) { Exercised = true });
        Near(200 * (103 - 90) - before, pit.Close(103, 20).Last.DayPnl);
    }

    [Fact]
    public void A_trade_earns_from_its_price()
    {
        var pit = Holding(Pit.Option(OptionRight.Call, 100, Later), 0).Close(100, 20);
        pit.Desk.Trade(Pit.Stamp(pit.Next), "b", "O", 3, price: 4.5);
        Near(300 * (Call(102, 100, pit.Close(102, 21).DaysTo(Later), 0.21, 0.04, 0.01) - 4.5), pit.Last.DayPnl);
    }

    [Fact]
    public void A_split_changes_neither_the_value_nor_the_risk()
    {
        var plain = Holding(Pit.Option(OptionRight.Put, 100, Later), -10).WalkTo(new(2024, 5, 1));
        var split = Holding(Pit.Option(OptionRight.Put, 100, Later), -10).WalkTo(new(2024, 5, 1));
        split.Desk.Declare(split.Desk.Settings.ActionOn("SPX", split.Next) with { Split = 4 });
        plain.Close(98, 22);
        split.Close(24.5, 22);
        Near(plain.Last.DayPnl!.Value, split.Last.DayPnl);
        Near(plain.Last.Risk[^1].Var, split.Last.Risk[^1].Var, 1e-6);
        Near(4 * plain.Last.Underlyings![0].Quantity!.Value, split.Last.Underlyings![0].Quantity);
    }

    [Fact]
    public void A_roll_of_the_underlying_is_no_gain()
    {
        var settings = Pit.Index(new() { ["O"] = Pit.Option(OptionRight.Call, 100, Later) with { Rate = default } }, ("O", 1));
        var pit = new Pit(settings with { Instruments = new Dictionary<string, SymbolSettings>(settings.Instruments) { ["SPX"] = new(new Future(100)) } }).Close(100, 20);
        pit.Desk.Declare(pit.Desk.Settings.ActionOn("SPX", pit.Next) with { Roll = 3 });
        var days = pit.Close(103, 20).DaysTo(Later);
        Near(100 * (Call(103, 100, days, 0.2) - Call(103, 100, days + 1, 0.2)), pit.Last.DayPnl, 1e-3);
    }

    [Fact]
    public void A_position_is_valued_from_when_its_terms_come_until_they_are_rejected()
    {
        var pit = new Pit(Pit.Index([])).Close(100, 20);
        var desk = pit.Desk.Position("b", "O", 1);
        Assert.True(pit.Last.Incomplete);

        desk.Apply(new InstrumentDefined("O", Pit.Option(OptionRight.Call, 100, Later), desk.Record("instruments"))).Refresh();
        Near(100 * Call(100, 100, pit.DaysTo(Later), 0.2, 0.04, 0.01), pit.Last.Value);
        desk.Restart();
        Assert.False(pit.Close(101, 20).Last.Incomplete);

        desk.Apply(new InstrumentDefined("O", null, desk.Record("instruments")) { IsRefused = true }).Refresh();
        Assert.Equal((true, null), (pit.Last.Incomplete, pit.Last.Value));
        Assert.Contains("rejected", pit.Close(102, 20).Last.Notes!.Single().Text);
    }

    [Fact]
    public void Rejected_terms_of_an_OCC_symbol_do_not_give_way_to_the_usual_ones()
    {
        var pit = new Pit(Pit.Index([], ("SPX240621C00100000", 1))).Quote("SPX240621C00100000", 5).Close(100, 20);
        Near(500, pit.Last.Value);
        pit.Desk.Apply(new InstrumentDefined("SPX   240621C00100000", null, pit.Desk.Record("instruments")) { IsRefused = true }).Refresh();
        Assert.True(pit.Last.Incomplete);
    }

    [Fact]
    public void Both_spellings_of_an_OCC_symbol_are_one_position()
    {
        var pit = new Pit(Pit.Index([])).Quote("SPX240621C00100000", 5).Close(100, 20);
        pit.Desk.Position("b", "SPX   240621C00100000", 1).Position("b", "SPX240621C00100000", 3);
        Near(1500, pit.Last.Value);
    }

    [Fact]
    public void Options_that_come_and_go_leave_nothing_behind_and_make_room()
    {
        var pit = new Pit(Pit.Index([]) with { MaxInstruments = 4 }).Close(100, 20);
        for (var day = 0; day < 40; day++)
        {
            var name = $"SPX{pit.Next.AddDays(pit.Next.DayOfWeek == DayOfWeek.Friday ? 3 : 1):yyMMdd}C00100000";
            pit.Desk.Trade(Pit.Stamp(pit.Next), "b", name, 1);
            Assert.False(pit.Quote(name, 0.5).Close(100 + 0.1 * (day % 3), 20).Last.Incomplete);
        }

        var saved = pit.Desk.Universe.Save();
        Assert.InRange(saved.Derived!.Listings.Count + saved.Derived.Quotes.Count + saved.Books.Books.Single().Lines.Count, 3, 9);
    }

    [Fact]
    public void Beyond_the_limit_on_instruments_a_position_is_refused_and_its_book_is_incomplete()
    {
        var pit = new Pit(Pit.Index([]) with { MaxInstruments = 1 }).Quote("SPX240621C00100000", 5).Close(100, 20);
        pit.Desk.Position("b", "SPX240621C00100000", 1).Position("b", "SPX240621C00105000", 1);
        Assert.Equal([RejectReasons.CannotValue], pit.Desk.Refusals);
        Assert.Contains("maxInstruments", pit.Last.Notes!.Single(note => note.Symbol == "SPX240621C00105000").Text);
    }

    private static Pit Holding(OptionTerms option, double contracts) => new(Pit.Index(new() { ["O"] = option }, ("O", contracts)));
}
