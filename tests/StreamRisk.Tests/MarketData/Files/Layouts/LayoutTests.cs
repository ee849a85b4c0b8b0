namespace StreamRisk.Tests.MarketData.Files.Layouts;

public class LayoutTests : Tables
{
    [Theory]
    [InlineData("date,A,B\n2024-03-13,1.5,2\n2024-03-14,3,4")]
    [InlineData("Report\n\nExported,2024-04-01\nRows,2\nDATE , A , B ,\n,USD,USD\n2024-03-13, \"1.5\" ,2,\n   \n2024-03-14,3,4,\n,,\nTotal,4.5,6\nSource: a vendor")]
    [InlineData("sep=;\r# a remark\rTarih;A;B;Remarks\r13.03.2024;1,5;2;5\" wide\r14.03.2024;3;4;\"two\nlines; and \"\"quotes\"\"\"")]
    [InlineData("```csv\ndate|A|B\n2024-03-14|3|4\n2024-03-13|1.5|2\n```")]
    [InlineData("date         A    B\n2024-03-13   1.5  2\n2024-03-14   3    4")]
    [InlineData("A B\n2024-03-13 1.5 2\n2024-03-14 3 4")]
    [InlineData(",date,A,B,Volume\n0,2024-03-13,1.5,2,900\n1,2024-03-14,3,4,800")]
    [InlineData("date,A,B\n2024-03-13,1.5,2\ndate,A,B\n2024-03-14,3,4\n2024-03-14,3,4")]
    [InlineData("Date,Ticker,Open,Close,Volume\n2024-03-13,A,9,1.5,1\n2024-03-14,A,9,3,1\n2024-03-13,B,9,2,1\n2024-03-14,B,9,4,1")]
    [InlineData("ts,sym,px,size\n1710338400,A,1.5,10\n1710338401,B,2,10\n1710338402,A,3,10\n1710338403,B,4,10")]
    [InlineData("time,symbol,bid,ask\n2024-03-13 10:00,A,1,2\n2024-03-13 10:01,B,2,2\n2024-03-13 10:02,B,0,9\n2024-03-13 10:03,A,2,4\n2024-03-13 10:04,B,3,5")]
    [InlineData("2024-03-13,A,1.5\n2024-03-13,B,2\n2024-03-14,A,3\n2024-03-14,B,4")]
    [InlineData("Price,Close,Close,Volume,Volume\nTicker,A,B,A,B\nDate,,,,\n2024-03-13,1.5,2,7,7\n2024-03-14,3,4,7,7")]
    [InlineData("Ticker,A,A,B,B\nPrice,Open,Close,Open,Close\nDate,,,,\n2024-03-13,9,1.5,9,2\n2024-03-14,9,3,9,4")]
    [InlineData("Index,A.Close,A.Volume,A.Adjusted,B.Open,B.Close\n2024-03-13,9,9,1.5,9,2\n2024-03-14,9,9,3,9,4")]
    [InlineData("Date,Adj Close_A,Close_A,Adj Close_B,Close_B\n2024-03-13,1.5,9,2,9\n2024-03-14,3,9,4,9")]
    [InlineData("date,A,B,Return\n2024-03-13,1.5,2,\n2024-03-14,3,4,-0.1")]
    [InlineData("A,B\n1.5,2\n3,4")]
    public void Each_layout_gives_the_same_prices(string text) => Assert.Equal("A 1.5, B 2, A 3, B 4", Prices(Open(text)));

    [Theory]
    [InlineData("LOW,OPEN,C,VOL,DAY,PX,T")]
    [InlineData("7203,6758")]
    [InlineData("BRK.B,AAPL.O,BID,NA")]
    public void Tickers_that_look_like_fields_stay_symbols(string symbols)
    {
        var values = string.Join(',', symbols.Split(',').Select(_ => "10.5"));
        Assert.Equal(symbols, string.Join(',', Open($"Date,{symbols}\n2024-03-13,{values}\n2024-03-14,{values}").Symbols));
    }

    [Theory]
    [InlineData("r\n0.01\n-0.02\n")]
    [InlineData("0.01\n-0.02\n")]
    [InlineData("Rendite\n0,01\n−0,02\n")]
    [InlineData("\"\",\"x\"\n\"1\",0.01\n\"2\",-0.02\n")]
    [InlineData(",0\n0,0.01\n1,-0.02\n")]
    [InlineData("Date,Close,Log_Return\n2024-03-12,5,\n2024-03-13,5,1%\n2024-03-14,5,-2%\n")]
    public void Returns_need_no_times_and_no_header(string text) =>
        Assert.Equal([0.01, -0.02], Assert.Single(Open(text, Log).ReadTable().LogReturns));

    [Theory]
    [InlineData("date,A\n2024-03-13,1\n2024-03-14,-0.012",
        "prices.csv, line 3, column A: -0.012 is not a price. If the file holds returns, add --returns log.")]
    [InlineData("date,return\n2024-03-13,0.01\n2024-03-14,0.02", "--returns")]
    [InlineData("date,A\n2024-03-13,about 1\n2024-03-14,2\n2024-03-15,3", "line 2, column A: about 1 is not a number")]
    [InlineData("A\nabout 1\n2\n3\n4", "line 2, column A: about 1 is not a number")]
    [InlineData("A\n1\n1e300", "line 3, column A: 1e300 is not a price from")]
    [InlineData("A\ninf\n2\n3\n4", "line 2, column A: inf is not a number")]
    [InlineData("time,symbol,price\n2024-03-13 10:00,,1\n2024-03-13 10:01,,2", "line 2, column symbol: the symbol is missing")]
    [InlineData("date,A\n2024-03-13,1\n2024-03-14,inf\n2024-03-15,3", "line 3")]
    [InlineData("date,A\n2024-02-31,1\n2024-03-14,2\n2024-03-15,3", "line 2, column date: \"2024-02-31\" is not a date")]
    [InlineData("date,A\nIdus Martiae,1\nKalendae,2", "is not a date")]
    [InlineData("date,A\n2024-03-13,1\n,2\n2024-03-15,3", "line 3, column date: the time is missing")]
    [InlineData("date,A\n2024-03-13,1,5\n2024-03-14,2,5", "line 2: the row has 3 cells, but the table has 2 columns")]
    [InlineData("date,A,B\n2024-03-13,1,2\n2024-03-14,2", "line 3: the row has 2 cells")]
    [InlineData("date,A,A\n2024-03-13,1,2\n2024-03-14,1,2", "two columns stand for A")]
    [InlineData("date,A\n2024-03-13,1\n2024-03-14,2\n2024-03-13,3", "line 4: A has another value for the same date on line 2")]
    [InlineData("date,A,B\n2024-03-13,1,2\ndate,B,A\n2024-03-14,2,1", "line 3: a second table")]
    [InlineData("date,A,note\n2024-03-13,1,\"open\n2024-03-14,2,x", "line 2: a quote opens here")]
    [InlineData("date,Open,High,Low\n2024-03-13,1,2,1\n2024-03-14,1,2,1", "--price-column")]
    [InlineData("date,symbol,x,y\n2024-03-13,A,2,1\n2024-03-14,A,2,1", "--price-column NAME. The columns are: date, symbol, x, y.")]
    [InlineData("date,Avaus,Ylin,Alin,Päätös\n2024-03-13,10,12,9,11\n2024-03-14,11,13,10,10\n2024-03-15,10,11,9,9\n2024-03-18,9,12,9,11\n2024-03-19,11,12,10,12", "one symbol")]
    [InlineData("2024-03-13,1,2,1,2\n2024-03-14,1,2,1,2", "--columns")]
    [InlineData("time,what,price\n2024-03-13 10:00,A,10\n2024-03-13 10:01,B,50\n2024-03-13 10:02,A,10\n2024-03-13 10:03,B,50",
        "--symbol-column what")]
    [InlineData("date;A\n2024-03-13;1.234\n2024-03-14;1.235", "--decimal point or --decimal comma")]
    [InlineData("date\tA\n2024-03-13\t998\n2024-03-14\t1.002", "--decimal point or --decimal comma")]
    [InlineData("date;A\n2024-03-13;1.25\n2024-03-14;1,25", "line 3, column A: 1,25 is not a number with a decimal point")]
    [InlineData("1,25\n1,26", "--decimal comma, or --separator comma")]
    [InlineData("date,A\n13/03/2024,1\n03/14/2024,2", "line 3, column date: \"03/14/2024\" is not a date or time in the order dmy")]
    [InlineData("date,A\n", "no rows of numbers")]
    [InlineData("", "the file is empty")]
    [InlineData("{\"symbol\":\"A\",\"price\":1}", "this is JSON")]
    public void What_cannot_be_read_surely_is_named(string text, string message) => Assert.Contains(message, Error(text));

    [Fact]
    public void Several_symbols_in_one_column_are_doubted() =>
        Assert.Contains("several symbols", Assert.Single(Open("A\n14\n167\n14\n167").Warnings));

    [Fact]
    public void Prices_given_as_returns_are_named() => Assert.Contains("look like prices", Error("date,A\n2024-03-13,101\n2024-03-14,102", Log));

    [Theory]
    [InlineData("date,A,B\n2024-03-13,1,2\n2024-03-14,3,4")]
    [InlineData("date,symbol,price\n2024-03-13,A,1\n2024-03-13,B,2")]
    public void A_missing_column_lists_what_is_there(string text) =>
        Assert.Matches("X.*There are: A, B", Error(text, request => request with { Columns = ["X"] }));

    [Theory]
    [InlineData("date,A,B,C\n2024-03-13,1,2,3\n2024-03-14,1,2,3")]
    [InlineData("date,symbol,price\n2024-03-13,A,1\n2024-03-13,B,x\n2024-03-13,C,3")]
    public void Columns_come_in_the_order_asked_for(string text) =>
        Assert.Equal(["C", "A"], Open(text, request => request with { Columns = ["c", "A"] }).Symbols);

    [Fact]
    public void A_field_can_be_asked_for_by_name() =>
        Assert.Equal("Close 2, Close 4",
            Prices(Open("Date,Close,Adj Close\n2024-03-13,2,1\n2024-03-14,4,2", request => request with { Columns = ["close"] })));

    [Theory]
    [InlineData("Date,Open,Close\n2024-03-13,2,1")]
    [InlineData("date,spy\n2024-03-13,1")]
    public void A_series_takes_the_name_that_the_caller_knows(string text) =>
        Assert.Equal(["SPY"], Open(text, request => request with { Known = ["SPY"] }).Symbols);

    [Fact]
    public void A_column_without_values_is_left_out_with_a_warning()
    {
        var file = Open("date,A,B\n2024-03-13,,1\n2024-03-14,,2");
        Assert.Equal("B 1, B 2", Prices(file));
        Assert.Contains("for want of any value: A", Assert.Single(file.Warnings));
    }

    [Fact]
    public void One_line_says_what_was_understood() => Assert.EndsWith(
        "prices.csv: 2 prices of prices from Schluss (not Hoch); 2024-03-13 to 2024-03-15; day before month; newest first; 1 missing value; utf-8, semicolons, decimal comma.",
        Open("Datum;Hoch;Schluss\n15.03.2024;2,5;1,5\n14.03.2024;;\n13.03.2024;2,5;1,25").Description);

    [Fact]
    public void In_a_configuration_the_message_names_a_key() =>
        Assert.Contains(
            "history.date-order: dmy", Error("date,A\n01/03/2024,1\n02/03/2024,2", request => request with { ConfiguredUnder = "history" }));
}
