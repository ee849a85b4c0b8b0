using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Cells;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using StreamRisk.Studies.Setup;
using StreamRisk.Tests.Support;
using static System.FormattableString;

namespace StreamRisk.Tests.Studies.Setup;

public sealed class FirstConfigurationTests : IDisposable
{
    private const string Call = "AAA   250620C00100000";

    private static readonly string[] NewYorkHolidays = ["2024-01-15", "2024-02-19", "2024-03-29", "2024-05-27", "2024-06-19", "2024-07-04", "2024-09-02"];
    private static readonly string[] LondonHolidays = ["2024-03-29", "2024-04-01", "2024-05-06", "2024-05-27", "2024-08-26"];

    private readonly TempFolder folder = new();
    private readonly StringWriter results = new();
    private readonly StringWriter log = new();

    private string Yaml => File.ReadAllText(folder["risk.yaml"]);

    public void Dispose()
    {
        folder.Dispose();
        results.Dispose();
        log.Dispose();
    }

    [Fact]
    public void The_symbols_are_those_held_and_the_rates_that_convert_them()
    {
        var universe = Init(Closes("AAA,BBB,TOY,GBPUSD,EURJPY,EURUSD", "100,50,2000,1.3,160,1.1"), "symbol,quantity,currency\nAAA,10,USD\nTOY,-5,JPY");
        Assert.Equal(["AAA", "TOY", "EURJPY", "EURUSD"], universe.Symbols);
        Assert.Equal(("portfolio", "USD", "1d"), (universe.Books[0].Name, universe.Currency, universe.Schedule.Length.ToString()));
        Assert.Equal(-5, universe.Books[0].Positions["TOY"]);
        Assert.Contains("history: prices.csv\n", Yaml);
    }

    [Fact]
    public void A_book_that_is_all_in_euros_is_measured_in_euros() =>
        Assert.Equal("EUR", Init(Closes("SAP,BMW", "100,50"), "symbol,quantity,currency\nSAP,10,EUR\nBMW,5,EUR").Currency);

    [Theory]
    [InlineData("NO", "\"NO\"")]
    [InlineData("null", "\"null\"")]
    [InlineData("0700", "\"0700\"")]
    [InlineData("BRK.B", "BRK.B")]
    [InlineData("^GSPC", "\"^GSPC\"")]
    [InlineData("M&M: #1 [A]", "\"M&M: #1 [A]\"")]
    public void A_symbol_is_quoted_where_YAML_would_change_it(string symbol, string written) => Assert.Equal(written, Quoting.Yaml(symbol));

    [Fact]
    public void Awkward_symbols_come_back_as_they_were_written()
    {
        string[] symbols = ["AAA", "NO", "0700", "BRK.B", "^GSPC", "RDS A", "*X", "M&M"];
        var universe = Init(Closes(string.Join(',', symbols), "1,2,3,4,5,6,7,8"), "symbol,quantity\n" + string.Concat(symbols.Select(symbol => $"{symbol},1\n")));
        Assert.Equal(symbols, universe.Symbols);
        Assert.Equal(symbols, universe.Books[0].Positions.Keys);
    }

    [Theory]
    [InlineData("ZZZ,7,USD,STK", "ZZZ", "It has no prices. Add them")]
    [InlineData("BRK.B,7,USD,STK", "BRK.B", "If it is BRK-B, spell it the same")]
    [InlineData("BBB,7,CHF,STK", "BBB", "Add CHFUSD")]
    [InlineData("BBB,7,€,STK", "BBB", "Its currency, €, is not understood")]
    [InlineData("BBB,7,USD,FUT", "BBB", "its multiplier is not given")]
    [InlineData("BBB,7,USD,BOND", "BBB", "for 100 of face")]
    [InlineData("BBB,7,USD,OPT", "BBB", "no OCC symbol")]
    [InlineData(Call + ",7,USD,OPT", Call, "Its volatility is unknown")]
    [InlineData("AAA240119C00100000,7,USD,OPT", "AAA240119C00100000", "It expired")]
    [InlineData("ZZZ250620C00100000,7,USD,OPT", "ZZZ250620C00100000", "Add those of ZZZ")]
    public void What_cannot_be_valued_is_named_with_its_reason_and_the_book_says_that_it_is_a_part(string row, string symbol, string reason)
    {
        var universe = Init(Closes("AAA,BBB,BRK-B", "100,50,400"), $"symbol,quantity,currency,asset class\nAAA,10,USD,STK\n{row}");
        Assert.Equal(["AAA"], universe.Books[0].Positions.Keys);
        Assert.Equal("part-of-portfolio", universe.Books[0].Name);
        Assert.Contains($"{symbol} (quantity 7, line 3) is LEFT OUT", log.ToString());
        Assert.All([log.ToString(), Yaml], text => Assert.Contains(reason, text));
        Assert.Contains($"ignored, and so in no value or risk: {symbol}", ConfigurationFile.Load(folder["risk.yaml"]).Universes[0].PositionFiles[0]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("#REF!")]
    [InlineData("about 7")]
    public void A_faulty_quantity_of_a_symbol_that_has_prices_is_an_error(string quantity) => Assert.Contains(
        "positions.csv, line 3", Assert.Throws<InputException>(() => Init(Closes("AAA,BBB", "100,50"), $"symbol,quantity,currency\nAAA,10,USD\nBBB,{quantity},USD")).Message);

    [Fact]
    public void A_closed_position_needs_no_prices() => Assert.Equal("portfolio", Init(Closes("AAA,BBB", "100,50"), "symbol,quantity\nAAA,10\nZZZ,0").Books[0].Name);

    [Fact]
    public void An_option_that_has_quotes_is_held_and_brings_its_underlying()
    {
        var universe = Init(Closes($"AAA,BBB,{Call}", "100,50,9"), $"symbol,quantity\n{Call},-2");
        Assert.Equal(["AAA"], universe.Symbols);
        Assert.Equal(-2, universe.Books[0].Positions[Call]);
    }

    [Fact]
    public void The_only_series_of_a_file_is_not_taken_for_the_only_position()
    {
        var error = Assert.Throws<InputException>(() => Init(Closes("Close", "100"), "symbol,quantity\nAAA,10"));
        Assert.Contains("name it with --symbol NAME", error.Message);
        Assert.False(File.Exists(folder["risk.yaml"]));
    }

    [Theory]
    [InlineData("72,0.72,720", 0.01)]
    [InlineData("72,72,720", 0.01)]
    [InlineData("0.72,0.72,720", 1)]
    public void The_statement_tells_pence_from_pounds(string closePriceAndValue, double unit)
    {
        var figures = closePriceAndValue.Split(',', 2);
        var universe = Init(Closes("VOD,BP", $"{figures[0]},400"), $"symbol,quantity,currency,price,market value\nVOD,1000,GBP,{figures[1]}");
        Assert.Equal(unit, universe.Of("VOD").Unit);
        Assert.DoesNotContain("CHECK", Yaml);
    }

    [Theory]
    [InlineData("symbol,quantity,currency\nAAA,10,GBP", "currency: GBp")]
    [InlineData("symbol,quantity,price\nAAA,10,25", "has the price 25 among the positions")]
    [InlineData("symbol,quantity,price,market value\nAAA,10,100,50000", "a market value of 50 times")]
    [InlineData("symbol,quantity\nSAP.DE,10", "its name suggests EUR")]
    [InlineData("symbol,quantity\nAAA,10\nCASH,5", "The row of CASH is taken for cash")]
    public void A_value_in_doubt_is_marked_and_gets_no_limit(string statement, string doubt)
    {
        Init(Closes("AAA,SAP.DE,CASH", "100,50,20"), statement);
        Assert.All([log.ToString(), Yaml], text => Assert.Contains(doubt, text));
        Assert.Contains("No limit is suggested, because what is marked CHECK", Yaml);
    }

    [Fact]
    public void A_future_gets_its_type_and_may_fall_below_zero()
    {
        var prices = Closes("CL,AAA", "20,100").Replace("2024-04-22,20,", "2024-04-22,-37,", StringComparison.Ordinal);
        var future = Init(prices, "symbol,quantity,asset class,multiplier\nCL,2,FUT,1000").Of("CL");
        Assert.IsType<Future>(future.Instrument);
        Assert.Equal(Movement.Absolute, future.Moves);
    }

    [Fact]
    public void Accounts_add_up_and_are_named()
    {
        Assert.Equal(15, Init(Closes("AAA,BBB", "100,50"), "account,symbol,quantity\nIRA,AAA,10\nJoint,AAA,5").Books[0].Positions["AAA"]);
        Assert.Contains("The accounts IRA, Joint add up", results.ToString());
    }

    [Fact]
    public void A_likely_split_is_not_declared_but_its_line_is_ready()
    {
        var prices = "date,AAA,BBB\n" + string.Concat(Weekdays().Select(day => Invariant($"{day:yyyy-MM-dd},{(day < new DateTime(2024, 6, 10) ? 400 : 101)},50\n")));
        Assert.Empty(Init(prices, "symbol,quantity\nAAA,10").Actions);
        Assert.Contains("AAA goes from 400 to 101 on 2024-06-10", log.ToString());

        folder.Write("risk.yaml", Yaml.Replace("# actions:", "actions:", StringComparison.Ordinal).Replace("#   - {", "  - {", StringComparison.Ordinal));
        Assert.Equal(4, Assert.Single(ConfigurationFile.Load(folder["risk.yaml"]).Universes[0].Settings.Actions).Split);
    }

    [Fact]
    public void The_calendar_is_the_one_whose_holidays_the_prices_keep()
    {
        string CalendarWithout(string[] holidays) => Init(Closes("AAA,BBB", "100,50", holidays), "symbol,quantity\nAAA,10").Schedule.Name;
        Assert.Equal(["XNYS", "XLON", "24x7"], new[] { NewYorkHolidays, LondonHolidays, [] }.Select(CalendarWithout));
    }

    [Fact]
    public void The_bar_is_the_spacing_of_the_prices()
    {
        var prices = "time,AAA,BBB\n" + string.Concat(Enumerable.Range(0, 100).Select(step => Invariant($"{new DateTime(2024, 3, 4, 14, 0, 0).AddMinutes(5 * step):s}Z,100,50\n")));
        Assert.Equal("5m", Init(prices, "symbol,quantity\nAAA,10").Schedule.Length.ToString());
    }

    [Fact]
    public void Weekly_prices_are_refused()
    {
        var prices = "date,AAA,BBB\n" + string.Concat(Weekdays().Where(day => day.DayOfWeek == DayOfWeek.Friday).Select(day => Invariant($"{day:yyyy-MM-dd},100,50\n")));
        Assert.Contains("as weekly ones are", Assert.Throws<InputException>(() => Init(prices, "symbol,quantity\nAAA,10")).Message);
        Assert.False(File.Exists(folder["risk.yaml"]));
    }

    [Fact]
    public void The_limit_is_half_as_much_again_as_the_VaR()
    {
        // Every other day the price falls by 2%, so 1,000 shares at 100 have a VaR of 2,000.
        var prices = "date,AAA,BBB\n" + string.Concat(Enumerable.Range(0, 301).Select(day => Invariant($"{new DateTime(2023, 1, 1).AddDays(day):yyyy-MM-dd},{100 - day % 2 * 2},50\n")));
        Assert.InRange(Init(prices, "symbol,quantity\nAAA,1000").Books[0].Limits.Var!.Value, 3000, 3200);
        Assert.Contains("2,000 by historical simulation", Yaml);
    }

    [Fact]
    public void A_short_history_gets_no_limit()
    {
        Assert.Null(Init(Closes("AAA,BBB", "100,50"), "symbol,quantity\nAAA,10").Books[0].Limits.Var);
        Assert.Contains("and one needs 250", results.ToString());
    }

    [Fact]
    public void The_options_of_a_file_become_its_keys_and_its_path_starts_at_the_configuration()
    {
        Directory.CreateDirectory(folder["desk"]);
        var prices = folder.Write("my prices.csv", "date,AAA,BBB\n01/03/2024,100,50\n02/03/2024,101,51\n03/03/2024,102,52\n");
        var request = new SetupRequest(new(prices) { DateOrder = DateOrder.Dmy }, new(folder.Write("held.csv", "symbol,quantity\nAAA,10")), folder["desk/risk.yaml"]);
        new FirstConfiguration(request, results, log).Write(default);
        Assert.Contains("history: { path: \"../my prices.csv\", dateOrder: dmy }", File.ReadAllText(request.Path));
        Assert.Contains("my prices.csv' --date-order dmy --config", results.ToString());
    }

    private static IEnumerable<DateTime> Weekdays() =>
        Enumerable.Range(0, 270).Select(day => new DateTime(2024, 1, 2).AddDays(day)).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));

    /// <summary>The same prices on each weekday of January to September 2024.</summary>
    private static string Closes(string symbols, string prices, string[]? holidays = null) =>
        $"date,{symbols}\n" + string.Concat(Weekdays().Select(day => Invariant($"{day:yyyy-MM-dd}")).Except(holidays ?? []).Select(day => $"{day},{prices}\n"));

    /// <summary>Gives what the written configuration is read as.</summary>
    private UniverseSettings Init(string prices, string statement)
    {
        var request = new SetupRequest(new(folder.Write("prices.csv", prices)), new(folder.Write("positions.csv", statement)), folder["risk.yaml"]);
        new FirstConfiguration(request, results, log).Write(default);
        return ConfigurationFile.Load(request.Path).Universes[0].Settings;
    }
}
