using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;
using static StreamRisk.Tests.Configuration.Desk;

namespace StreamRisk.Tests.Configuration;

public class DerivedReaderTests
{
    private static readonly OptionTerms PlainPut = new("SPX", OptionRight.Put, 4000, new(2023, 6, 16), ExerciseStyle.European, Multiplier: 1);

    [Fact]
    public void An_option_has_the_terms_that_it_states() => Assert.Equal(
        PlainPut with { Style = ExerciseStyle.American, Multiplier = 100, Volatility = new(Name: "VIX"), Rate = new(0.04), Yield = new(0.015), Delivers = true },
        Option($"{Put}, style: american, multiplier: 100, volatility: VIX, rate: 0.04, dividendYield: 0.015, settlement: physical, currency: USD"));

    [Fact]
    public void An_option_is_European_settled_in_cash_and_marked_by_its_quotes_unless_it_says_otherwise() => Assert.Equal(PlainPut, Option(Put));

    [Theory]
    [InlineData("underlying: ES", 50)]
    [InlineData("underlying: VOD", 0.01)]
    [InlineData("underlying: VOD, multiplier: 1000, currency: GBP", 10)]
    public void A_multiplier_is_the_underlyings_own_and_counts_whole_units_of_currency(string keys, double multiplier) =>
        Assert.Equal(multiplier, Option($"{keys}, right: call, strike: 70, expiry: 2023-06-16").Multiplier, 12);

    [Theory]
    [InlineData("volatility: 20%, rate: 4%", 0.2, 0.04)]
    [InlineData("volatility: 450%, rate: 60%", 4.5, 0.6)]
    [InlineData("volatility: 0.2, rate: -75bp", 0.2, -0.0075)]
    public void A_percent_sign_makes_any_size_clear(string keys, double volatility, double rate) =>
        Assert.Equal(PlainPut with { Volatility = new(volatility), Rate = new(rate) }, Option($"{Put}, {keys}"));

    [Fact]
    public void An_option_on_what_moves_absolutely_may_have_any_strike_and_a_volatility_in_points()
    {
        var option = Option("underlying: CL, right: put, strike: -10, expiry: 2020-05-14, volatility: 45");
        Assert.Equal((-10, 45), (option.Strike, option.Volatility?.Number));
    }

    [Fact]
    public void Rates_may_be_curves_or_symbols()
    {
        var option = Option("underlying: EURUSD, right: put, strike: 1.1, expiry: 2023-06-16, rate: ust, foreignRate: US2Y");
        Assert.Equal(("ust", "US2Y"), (option.Rate.Name, option.Yield.Name));
    }

    [Fact]
    public void An_OCC_name_gives_the_terms_of_the_listed_contract() => Assert.Equal(
        new OptionTerms("GOOG", OptionRight.Call, 500, new(2011, 6, 17), ExerciseStyle.American, 100) { Volatility = new(0.3) },
        Universe($"{Call}: {{ volatility: 0.3 }}").Derived[Call]);

    [Fact]
    public void What_a_symbol_says_of_its_options_serves_listed_and_configured_ones()
    {
        var names = new InstrumentNames(Universe($"SPX: {{ options: {{ roots: [XYZ], rate: ust, multiplier: 10, volatility: VIX }} }}\n  X: {{ type: option, {Put}, volatility: 0.3 }}"));
        var shared = PlainPut with { Multiplier = 10, Rate = new(Name: "ust") };
        Assert.Equal(shared with { Volatility = new(0.3) }, names.TermsOf("X"));
        Assert.Equal(shared with { Volatility = new(Name: "VIX"), Style = ExerciseStyle.American }, names.TermsOf("XYZ230616P04000000"));
    }

    [Theory]
    [InlineData($"X: {{ type: option, {Put} }}", "{}", "line 5, instruments.X: no rate is given for 1 option on SPX, so 0 is taken.")]
    [InlineData("", $"{{ a: {{ positions: {{ {Call}: 1 }} }} }}", "no rate is given for 1 option on GOOG")]
    [InlineData("X: { type: option, underlying: EURUSD, right: put, strike: 1, expiry: 2023-06-16, rate: 0 }", "{}", "no foreignRate is given")]
    [InlineData($"X: {{ type: option, {Put}, rate: 0.25 }}", "{}", "means 25%. For 0.25%, write 0.25% or 0.0025.")]
    [InlineData($"{Call}: {{ strike: 250, rate: 0 }}", "{}", "is not what its name says")]
    [InlineData("X: { type: option, underlying: ES, right: put, strike: 1, expiry: 2023-06-16, rate: 0, dividendYield: 2% }", "{}", "it has no effect")]
    public void What_is_doubtful_is_warned_of(string instrument, string books, string warning) => Assert.Contains(warning, Assert.Single(Load(instrument, books).Warnings));

    [Fact]
    public void A_bond_pays_twice_a_year_by_actual_days_unless_it_says_otherwise() =>
        Assert.Equivalent(new BondTerms("ust", new(2030, 5, 15), 0.04, 2, DayCount.ActualActual), Bond($"{Note}, coupon: 0.04"), strict: true);

    [Fact]
    public void A_bond_has_the_terms_that_it_states() => Assert.Equivalent(
        new BondTerms("ust", new(2030, 5, 15), 0.025, 1, DayCount.ThirtyE360) { Issue = new(2020, 7, 1), Spread = new(0.0085), Rates = [new("EURUSD")] },
        Bond($"{Note}, coupon: 2.5%, frequency: 1, dayCount: 30E/360, issue: 2020-07-01, spread: 85bp, currency: EUR"),
        strict: true);

    [Fact]
    public void A_bill_has_no_coupons() => Assert.Equal(0, Bond($"{Note}, coupon: 0").Frequency);

    [Theory]
    [InlineData("", "currency: EUR,")]
    [InlineData("OAS: { currency: EUR }", "")]
    public void A_bond_is_in_the_currency_of_its_curve(string tenor, string key)
    {
        var settings = Load($"X: {{ type: bond, curve: bund, coupon: 0, maturity: 2030-05-15 }}\n  {tenor}", more: $"  bund: {{ {key} quotes: zero, tenors: {{ 5Y: OAS }} }}");
        Assert.Equal([new("EURUSD")], ((BondTerms)settings.Universes[0].Settings.Derived["X"]).Rates!);
    }

    [Fact]
    public void A_curve_runs_from_its_shortest_tenor_to_its_longest()
    {
        var curve = Universe().Curves["ust"];
        Assert.Equal(CurveQuotes.Par, curve.Quotes);
        Assert.Equal(["2Y US2Y", "10Y US10Y"], curve.Tenors.Select(tenor => $"{tenor.Tenor} {tenor.Symbol}"));
    }

    [Theory]
    [InlineData("", "VIX", "Volatility", 0.01, "Relative")]
    [InlineData("", "US2Y", "Rate", 0.01, "Absolute")]
    [InlineData("OAS: { type: rate, unit: bp }", "OAS", "Rate", 0.0001, "Absolute")]
    [InlineData($"X: {{ type: bond, {Note}, coupon: 0, spread: OAS }}", "OAS", "Rate", 1, "Absolute")]
    [InlineData($"X: {{ type: option, {Put}, volatility: OAS }}", "OAS", "Volatility", 1, "Relative")]
    public void A_rate_or_a_volatility_has_its_unit_and_cannot_be_valued(string instrument, string symbol, string kind, double unit, string moves) => Assert.Equal(
        SymbolSettings.Plain with { Kind = Enum.Parse<FactorKind>(kind), Unit = unit, Moves = Enum.Parse<Movement>(moves), Rates = null },
        Universe(instrument).Of(symbol));

    [Fact]
    public void A_price_in_pence_is_in_hundredths() => Assert.Equal(0.01, Universe().Of("VOD").Unit);

    [Fact]
    public void An_option_that_is_listed_among_the_symbols_is_taken_out_of_them()
    {
        var settings = Configs.Load($"symbols: [GOOG, GOOG110618C00500000]\nbar: 1d\nbooks: {{}}\ninstruments: {{ {Call}: {{ type: option, rate: 0 }} }}");
        Assert.Equal(["GOOG"], settings.Universes[0].Settings.Symbols);
        Assert.Empty(settings.Warnings);
    }

    [Fact]
    public void An_OCC_name_among_the_symbols_stays_a_share_with_a_warning()
    {
        var settings = Configs.Load($"symbols: [GOOG, {Call}]\nbar: 1d\nbooks: {{}}\ninstruments: {{ {Call}: {{ multiplier: 100 }} }}");
        Assert.Equal(["GOOG", Call], settings.Universes[0].Settings.Symbols);
        Assert.Contains("is spelled as an option, but is taken as a share", Assert.Single(settings.Warnings));
    }

    [Theory]
    [InlineData($"type: option, {Put}, volatility: 20", "X.volatility: \"20\" is read as a decimal, and so means 2000%. For 20%, write 20% or 0.2.")]
    [InlineData($"type: option, {Put}, rate: 4", "X.rate: \"4\" is read as a decimal, and so means 400%. For 4%, write 4% or 0.04.")]
    [InlineData($"type: option, {Put}, dividendYield: 1.5", "X.dividendYield: \"1.5\" is read as a decimal")]
    [InlineData($"type: option, {Put}, volatility: 0", "X.volatility: \"0\" must be above zero.")]
    [InlineData($"type: option, {Put}, volatility: VIXX", "X.volatility: \"VIXX\" is neither a number nor a symbol. Did you mean VIX?")]
    [InlineData($"type: option, {Put}, volatility: US2Y", "X.volatility: US2Y is a rate, and not a volatility.")]
    [InlineData($"type: option, {Put}, volatility: SPX", "X.volatility: SPX is a price, and not a volatility.")]
    [InlineData($"type: option, {Put}, rate: EURUSD", "X.rate: EURUSD is a price, and not a rate.")]
    [InlineData($"type: option, {Put}, currency: EUR", "X.currency: an option is in the currency of its underlying, and SPX is in USD.")]
    [InlineData($"type: option, {Put}, dividendYield: 0, foreignRate: 0", "X.foreignRate: this is another name for dividendYield.")]
    [InlineData($"type: optoin, {Put}", "X.type: \"optoin\" is not known. Did you mean option?")]
    [InlineData(Put, "X: the key type is missing.")]
    [InlineData("type: option, underlying: VIX, right: call, strike: 20, expiry: 2023-06-16", "X.underlying: VIX is a volatility, and an underlying must be a price.")]
    [InlineData("type: option, underlying: SPX, right: call, strike: 0, expiry: 2023-06-16", "X.strike: \"0\" must be above zero")]
    [InlineData("type: option, underlying: SPX, right: call, strike: 1", "X: the key expiry is missing.")]
    [InlineData("type: option, underlying: CL, right: call, strike: 1, expiry: 2023-06-16, volatility: 40%", "X.volatility: the underlying moves absolutely")]
    [InlineData("type: option, underlying: CL, right: call, strike: 1, expiry: 2023-06-16, volatility: VIX", "X.volatility: the underlying moves absolutely")]
    [InlineData($"type: bond, {Note}", "X: the key coupon is missing.")]
    [InlineData($"type: bond, {Note}, coupon: 4", "X.coupon: \"4\" is read as a decimal")]
    [InlineData($"type: bond, {Note}, coupon: 0.25", "X.coupon: \"0.25\" is read as a decimal")]
    [InlineData($"type: bond, {Note}, coupon: -1%", "X.coupon: \"-1%\" must not be below zero.")]
    [InlineData($"type: bond, {Note}, coupon: 0, spread: 85", "X.spread: \"85\" is read as a decimal")]
    [InlineData($"type: bond, {Note}, coupon: 4%, frequency: 0", "X.frequency: \"0\" must be the number of coupons in a year")]
    [InlineData($"type: bond, {Note}, coupon: 4%, frequency: 5", "X.frequency: \"5\" must be the number of coupons in a year")]
    [InlineData($"type: bond, {Note}, coupon: 4%, issue: 2031-01-01", "X.issue: this must be before the maturity.")]
    [InlineData($"type: bond, {Note}, coupon: 4%, currency: JPY", "X.currency: no symbol is the rate of JPY to USD.")]
    [InlineData("type: bond, curve: usd, coupon: 0, maturity: 2030-05-15", "X.curve: \"usd\" is not among the curves. Did you mean ust?")]
    public void An_error_in_an_instrument_names_its_place_and_cause(string keys, string message) => Assert.Contains($"line 5, instruments.{message}", Error($"X: {{ {keys} }}"));

    [Theory]
    [InlineData("SPX: { unit: percent }", "", "this is for a rate or a volatility")]
    [InlineData("OAS: { type: volatility, unit: bp }", "", "\"bp\" is not known")]
    [InlineData("OAS: { type: volatility, moves: absolute }", "", "always moves relatively")]
    [InlineData("OAS: { type: rate, multiplier: 100 }", "", "OAS is a rate, which cannot be held")]
    [InlineData("GOOG: { fx: US2Y, fxInverted: false }", "", "US2Y is a rate, and not the price of a currency")]
    [InlineData("SPX: { options: { roots: [spxw] } }", "", "is not the root of an OCC symbol")]
    [InlineData("SPX: { options: { roots: A } }\n  GOOG: { options: { roots: A } }", "", "A is a root of SPX too")]
    [InlineData($"{Call}: {{}}\n  GOOG110618C00500000: {{}}", "", "another spelling of the contract on line 5")]
    [InlineData($"ust: {{ type: bond, {Note}, coupon: 0 }}", "", "an instrument has this name too")]
    [InlineData("", "  SPX: { quotes: par, tenors: { 2Y: US2Y } }", "a symbol has this name too")]
    [InlineData("", "  c: { tenors: { 2Y: US2Y } }", "the key quotes is missing")]
    [InlineData("", "  c: { quotes: par, tenors: { 1.5Y: US2Y } }", "this is not a tenor")]
    [InlineData("", "  c: { quotes: par, tenors: { 1Y: US2Y, 12M: US10Y } }", "this can end on the same day as 1Y")]
    [InlineData("", "  c: { quotes: par, tenors: { 2Y: VIX } }", "VIX is not a rate")]
    [InlineData($"X: {{ type: option, {Put} }}", "actions: [{ symbol: X, date: 2023-01-03, split: 2 }]", "Declare it for the underlying, SPX")]
    public void What_cannot_be_meant_is_an_error(string instrument, string more, string cause) => Assert.Contains(cause, Error(instrument, more: more));
}
