using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Tests.Configuration;

public class InstrumentCatalogueTests
{
    [Theory]
    [InlineData("USDJPY", "")]
    [InlineData("USD/JPY", "")]
    [InlineData("JPY=X", "")]
    [InlineData("C:USD-JPY", "")]
    [InlineData("USDJPY", "instruments: { USDJPY: { currency: JPY } }")]
    public void The_name_of_a_pair_makes_it_one_whose_gains_are_in_its_second_currency(string symbol, string more)
    {
        var settings = Load($"'{symbol}'", more);
        Assert.Equal(new CurrencyPair(), Of(settings, symbol).Instrument);
        Assert.Equal([new(symbol, Inverted: true)], Of(settings, symbol).Rates!);
        Assert.Empty(settings.Warnings);
    }

    [Theory]
    [InlineData("BTCUSD", "")]
    [InlineData("XAUUSD", "")]
    [InlineData("ALLCOP", "instruments: { ALLCOP: { type: cash } }")]
    public void What_is_no_pair_of_fiat_currencies_is_cash(string symbol, string more) =>
        Assert.Equivalent(SymbolSettings.Plain, Of(Load(symbol, more), symbol), strict: true);

    [Theory]
    [InlineData("EURUSD", "USD", "EURUSD", "")]
    [InlineData("EURGBP, GBPUSD", "USD", "EURGBP", "×GBPUSD")]
    [InlineData("EURGBP, EURUSD", "USD", "EURGBP", "÷EURGBP ×EURUSD")]
    [InlineData("USDJPY, EURUSD", "EUR", "USDJPY", "÷USDJPY ÷EURUSD")]
    [InlineData("USDJPY, EURUSD, EURJPY", "EUR", "USDJPY", "÷EURJPY")]
    [InlineData("JPY=X, USDJPY", "USD", "USDJPY", "÷USDJPY")]
    public void A_gain_is_converted_by_the_shortest_way(string symbols, string home, string symbol, string way) =>
        Assert.Equal(way, Way(Of(Load(symbols, $"currency: {home}"), symbol)));

    [Theory]
    [InlineData("X, EURJPY, EURUSD", "JPY", "÷EURJPY ×EURUSD")]
    [InlineData("X, BTC-USD", "BTC", "×BTC-USD")]
    [InlineData("X, USDTEUR, EURUSD", "USDT", "×USDTEUR ×EURUSD")]
    public void A_foreign_share_may_be_converted_through_other_currencies(string symbols, string currency, string way) =>
        Assert.Equal(way, Way(Of(Load(symbols, $"instruments: {{ X: {{ currency: {currency} }} }}"), "X")));

    [Fact]
    public void A_pair_without_a_way_home_loads_but_cannot_be_valued()
    {
        var settings = Load("EURGBP");
        Assert.Null(Of(settings, "EURGBP").Rates);
        Assert.Contains("Add GBPUSD or USDGBP to the symbols", Assert.Single(settings.Warnings));
    }

    [Theory]
    [InlineData("currency: EUR")]
    [InlineData("fx: EURUSD")]
    public void A_pair_stays_in_its_second_currency_whatever_else_is_said(string key)
    {
        var settings = Load("EURUSD", $"instruments: {{ EURUSD: {{ {key} }} }}");
        Assert.Empty(Of(settings, "EURUSD").Rates!);
        Assert.Contains("is the price of EUR in USD, so this has no effect", Assert.Single(settings.Warnings));
    }

    [Fact]
    public void A_future_may_move_absolutely()
    {
        var oil = Of(Load("CL", "instruments: { CL: { type: future, multiplier: 1000, moves: absolute } }"), "CL");
        Assert.Equal(new SymbolSettings(new Future(1000)) { Moves = Movement.Absolute }, oil);
    }

    [Theory]
    [InlineData("multiplier: 25, currency: EUR", 1)]
    [InlineData("multiplier: 25, fx: EURUSD", 1)]
    [InlineData("multiplier: 25, currency: EUR, type: cash", 0)]
    [InlineData("multiplier: 25", 0)]
    [InlineData("currency: EUR", 0)]
    public void A_foreign_instrument_with_a_multiplier_is_asked_for_its_type(string keys, int warnings) => Assert.Equal(
        warnings, Load("FDAX, EURUSD", $"instruments: {{ FDAX: {{ {keys} }} }}").Warnings.Count(warning => warning.Contains("type: future")));

    [Fact]
    public void Symbols_on_one_calendar_share_its_schedule()
    {
        const string Paris = "{ zone: Europe/Paris, sessions: [09:00-17:30] }";
        var settings = Load("A, B, C, D, E, F", $$"""
            calendar: XNYS
            instruments: { A: { calendar: XTKS }, B: { calendar: jpx }, C: { calendar: {{Paris}} }, D: { calendar: {{Paris}} }, E: { calendar: NYSE } }
            """);
        Assert.Equal(new DateTime(2024, 3, 5, 6, 0, 0), Of(settings, "A").Schedule!.CloseOf(new(2024, 3, 5)));
        Assert.Same(Of(settings, "A").Schedule, Of(settings, "B").Schedule);
        Assert.Same(Of(settings, "C").Schedule, Of(settings, "D").Schedule);
        Assert.NotSame(Of(settings, "A").Schedule, Of(settings, "C").Schedule);
        Assert.Same(settings.Universes[0].Settings.Schedule, Of(settings, "E").Schedule);
        Assert.Null(Of(settings, "F").Schedule);
    }

    [Fact]
    public void A_symbols_own_calendar_warns_when_its_holidays_run_out() => Assert.Contains(
        "the holidays of XTKS",
        Assert.Single(Load("A", "instruments: { A: { calendar: XTKS } }").Universes[0].HolidayWarnings(new(2099, 1, 1), new(2099, 2, 1))));

    [Theory]
    [InlineData("instruments: { A: { type: futur } }", "Did you mean future?")]
    [InlineData("instruments: { A: { moves: sideways } }", "instruments.A.moves")]
    [InlineData("instruments: { A: { calendar: XXXX } }", "is not a built-in calendar")]
    [InlineData("instruments: { USDJPY: { moves: absolute } }", "USDJPY converts a currency to USD")]
    public void A_faulty_instrument_is_told_with_its_cause(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load("A, USDJPY", line)).Message);

    [Fact]
    public void A_positions_file_gives_currencies_and_multipliers()
    {
        var settings = Load("T, ES, USDJPY", table: "symbol,quantity,Currency,Mult\nT,100,JPY,1\nES,2,USD,50\nUSDJPY,5,USD,\n");
        Assert.Equal("÷USDJPY", Way(Of(settings, "T")));
        Assert.Equal(50, Of(settings, "ES").Instrument.Multiplier);
        Assert.Equal("÷USDJPY", Way(Of(settings, "USDJPY")));
        Assert.Empty(settings.Warnings);
    }

    [Fact]
    public void A_statement_in_pounds_agrees_with_a_price_in_pence() => Assert.Equal(
        0.01, Of(Load("VOD, GBPUSD", "instruments: { VOD: { currency: GBp } }", "symbol,quantity,ccy\nVOD,1,GBP\n"), "VOD").Instrument.Multiplier);

    [Theory]
    [InlineData("T,1,CHF,", "p.csv, line 2: a position in T cannot be valued")]
    [InlineData("T,1,€,", "p.csv, line 2: € is not a currency")]
    [InlineData("T,1,,0", "p.csv, line 2: 0 is not a multiplier")]
    public void What_cannot_be_used_of_a_positions_file_is_warned_of(string row, string warning) =>
        Assert.Contains(warning, Assert.Single(Load("T", table: $"symbol,quantity,currency,multiplier\n{row}\n").Warnings));

    [Theory]
    [InlineData("currency: EUR", "T,1,JPY,", "p.csv, line 2: the currency of T is JPY here, but EUR in ", "instruments.T.currency")]
    [InlineData("multiplier: 50", "T,1,,5", "p.csv, line 2: the multiplier of T is 5 here, but 50 in ", "instruments.T.multiplier")]
    [InlineData("type: cash", "T,1,JPY,\nT,1,EUR,", "p.csv, line 3: the currency of T is EUR here, but JPY in ", "p.csv, line 2")]
    public void A_contradiction_is_told_with_both_places(string keys, string rows, string cause, string other)
    {
        var error = Assert.Throws<InputException>(
            () => Load("T, EURUSD, USDJPY", $"instruments: {{ T: {{ {keys} }} }}", $"symbol,quantity,currency,multiplier\n{rows}\n"));
        Assert.Contains(cause, error.Message);
        Assert.Contains(other, error.Message);
    }

    private static MonitorSettings Load(string symbols, string more = "", string table = "") => Configs.Load(
        $"symbols: [{symbols}]\nbar: 1d\nbooks: {{ {(table.Length > 0 ? "a: { positions: p.csv }" : "")} }}\n{more}\n", ("p.csv", table));

    private static SymbolSettings Of(MonitorSettings settings, string symbol) => settings.Universes[0].Settings.Of(symbol);

    private static string Way(SymbolSettings symbol) => string.Join(' ', symbol.Rates!.Select(step => (step.Inverted ? "÷" : "×") + step.Symbol));
}
