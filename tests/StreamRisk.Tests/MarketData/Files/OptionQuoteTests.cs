using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Tests.Configuration;
using static System.FormattableString;

namespace StreamRisk.Tests.MarketData.Files;

public sealed class OptionQuoteTests : Tables
{
    private const string Call = "GOOG  110618C00500000";
    private const string Chain = "date,expiry,type,strike,bid,ask,underlying\n";

    [Fact]
    public void A_long_file_gives_its_options_rows_as_they_are()
    {
        var file = Open(
            $"time,symbol,price,bid,ask\n2011-01-03,GOOG,604,,\n2011-01-03,{Call},,2,1\n2011-01-03,GOOG-P400,,,0.05\n2011-01-04,GOOG,600,,\n"
            + $"2011-01-04,{Call},9,0,3\n2011-01-04,GOOG-P400,0,,\n2011-01-05,{Call},,,\n",
            Goog);
        Assert.Equal("GOOG 604, GOOG 600", Prices(file));
        Assert.Equal([$"03 21:00 {Call} 2 1", "03 21:00 GOOG-P400 0 0.05", $"04 21:00 {Call} 0 3", "04 21:00 GOOG-P400 0 0", $"05 21:00 {Call} 0 0"], Quotes(file));
        Assert.Empty(file.Warnings);
        Assert.Equal(0, file.Missing);
    }

    [Fact]
    public void The_underlyings_price_is_found_below_hundreds_of_options()
    {
        var options = Enumerable.Range(1, 400).Select(strike => $"2011-01-03,GOOG110618C{strike:00000}000,,1,2\n");
        var file = Open($"time,symbol,price,bid,ask\n{string.Concat(options)}2011-01-03,GOOG,604,,\n", Goog);
        Assert.Equal(("GOOG 604", 400), (Prices(file), file.QuoteCount));
    }

    [Fact]
    public void An_underlying_that_is_quoted_too_has_its_middle() =>
        Assert.Equal("GOOG 604.5", Prices(Open($"time,symbol,bid,ask\n2011-01-03,GOOG,604,605\n2011-01-03,{Call},1,2\n", Goog)));

    [Fact]
    public void A_wide_file_has_a_column_for_each_option_and_an_empty_cell_is_no_quote()
    {
        var file = Open($"date,GOOG,{Call}\n2011-01-03,604,0\n2011-01-04,600,\n2011-01-05,601,7.5\n", Goog);
        Assert.Equal(["GOOG"], file.Symbols);
        Assert.Equal([$"03 21:00 {Call} 0 0", $"05 21:00 {Call} 7.5 7.5"], Quotes(file));
    }

    [Fact]
    public void An_option_is_a_symbol_where_none_are_sought_or_where_it_is_listed_as_one()
    {
        const string Text = $"date,GOOG,{Call}\n2011-01-03,604,5\n";
        Assert.Equal(["GOOG", Call], Open(Text).Symbols);
        Assert.Equal(["GOOG", Call], Open(Text, In($"GOOG, '{Call}'")).Symbols);
    }

    [Fact]
    public void Quotes_are_put_in_time_order_and_keep_their_times_of_day()
    {
        var file = Open($"time,symbol,price\n2011-01-03 10:02,{Call},3\n2011-01-03 10:00,GOOG,604\n2011-01-03 10:00,GOOG-C1,1\n2011-01-03 10:01,{Call},2\n", Goog);
        Assert.Equal(["03 15:00 GOOG-C1 1 1", $"03 15:01 {Call} 2 2", $"03 15:02 {Call} 3 3"], Quotes(file));
    }

    [Fact]
    public void Daily_stamps_after_the_bell_are_dates_for_quotes_as_for_prices()
    {
        var rows = Enumerable.Range(3, 4).Select(day => $"2011-01-0{day} 16:45,GOOG,604\n2011-01-0{day} 16:45,{Call},1\n");
        var file = Open($"time,symbol,price\n{string.Concat(rows)}", Goog);
        Assert.Equal(file.Ticks().Select(tick => tick.Time), file.Quotes().Select(quote => quote.Time));
        Assert.Equal($"03 21:00 {Call} 1 1", Quotes(file)[0]);
    }

    [Fact]
    public void Without_a_configuration_the_spelling_tells_an_option()
    {
        var file = Open(
            "time,symbol,bid,ask\n2011-01-03,SPX-P4000,2,1\n2011-01-03,BTC-29MAR24-60000-C,0,1\n2011-01-03,BTC-29MAR24,4,6\n",
            request => request with { Options = new([]) });
        Assert.Equal(("BTC-29MAR24 5", 2), (Prices(file), file.QuoteCount));
    }

    [Fact]
    public void A_chain_gives_quotes_under_OCC_symbols_and_one_price_of_its_underlying_for_each_time()
    {
        var file = Open($"{Chain}2011-01-03,2011-06-18,C,500,1,2,604\n2011-01-04,2011-06-18,C,500,3,4,600\n2011-01-03,2011-01-07,put,602.5,,0.1,604\n", Goog);
        Assert.Equal("GOOG 604, GOOG 600", Prices(file));
        Assert.Equal([$"03 21:00 {Call} 1 2", "03 21:00 GOOG  110107P00602500 0 0.1", $"04 21:00 {Call} 3 4"], Quotes(file));
    }

    [Fact]
    public void A_chain_may_name_its_roots_and_have_its_expiry_before_its_date()
    {
        var file = Open(
            "underlying,underlying_last,root,type,expiration,quotedate,strike,last,bid,ask\n"
            + "SPX,2695.79,SPXW,call,01/31/2018,01/02/2018,1200,9,1483.6,1503.2\nSPX,2695.79,SPX,put,02/16/2018,01/02/2018,2500,9,3,4\n",
            request => In("GOOG, ^SPX")(request with { DateOrder = StreamRisk.MarketData.Cells.DateOrder.Mdy }));
        Assert.Equal("^SPX 2695.79", Prices(file));
        Assert.Equal(["02 21:00 SPXW  180131C01200000 1483.6 1503.2", "02 21:00 SPX   180216P02500000 3 4"], Quotes(file));
    }

    [Fact]
    public void Among_several_symbols_a_chain_must_be_told_its_underlying()
    {
        const string Text = $"{Chain}2011-01-03,2011-06-18,C,500,1,2,604\n";
        Assert.Contains("Name the underlying with --symbol NAME", Error(Text, In("GOOG, BRK.B")));
        var file = Open(Text, request => In("GOOG, BRK.B")(request with { Symbol = "BRK.B" }));
        Assert.Equal(("BRK.B 604", "BRKB  110618C00500000"), (Prices(file), file.Quotes().Single().Symbol));
    }

    [Fact]
    public void A_chain_that_is_read_as_prices_says_what_it_is() =>
        Assert.Contains("If it is a chain of options", Error($"{Chain}2011-01-03,2011-06-18,C,500,1,2,604\n2011-01-03,2011-06-18,P,500,3,4,604\n"));

    [Fact]
    public void A_chain_without_its_underlyings_price_has_only_quotes()
    {
        var file = Open("date,expiry,type,strike,bid,ask\n2011-01-03,2011-06-18,C,500,1,2\n", Goog);
        Assert.Empty(file.Ticks());
        Assert.Equal([$"03 21:00 {Call} 1 2"], Quotes(file));
    }

    [Theory]
    [InlineData("2011-06-18,X,500,1,2,604", "line 4, column type: \"X\" is neither a call nor a put")]
    [InlineData("soon,C,500,1,2,604", "line 4, column expiry: \"soon\" is not a date")]
    [InlineData("2011-06-18,C,500000,1,2,604", "line 4, column strike: \"500000\" is not a strike")]
    [InlineData("2011-06-18,C,500,one,2,604", "line 4, column bid: one is not a number")]
    [InlineData("2011-06-18,C,500,1,2,605", "line 4: GOOG has another value for the same date")]
    public void A_fault_in_a_chain_is_named_when_it_is_opened(string row, string message) =>
        Assert.Contains(message, Error($"{Chain}2011-01-03,2011-06-18,C,480,1,2,604\n2011-01-03,2011-06-18,P,490,1,2,604\n2011-01-03,{row}\n", Goog));

    [Fact]
    public void Only_the_quotes_of_the_last_returns_are_kept()
    {
        var rows = Enumerable.Range(3, 4).Select(day => $"2011-01-0{day},2011-06-18,C,500,{day},9,604\n");
        Assert.Equal([5, 6], Open(Chain + string.Concat(rows), request => Goog(request with { Last = 1 })).Quotes().Select(quote => quote.Bid));
    }

    private static FileRequest Goog(FileRequest request) => In("GOOG")(request);

    private static Func<FileRequest, FileRequest> In(string symbols) => Configs.Load($"symbols: [{symbols}]\nbar: 1d\ncalendar: XNYS\nbooks: {{}}\n").Universes[0].Apply;

    private static List<string> Quotes(PriceFile file) => [.. file.Quotes().Select(quote => Invariant($"{quote.Time:dd HH:mm} {quote.Symbol} {quote.Bid} {quote.Ask}"))];
}
