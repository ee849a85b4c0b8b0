using System.Globalization;
using StreamRisk.MarketData;
using StreamRisk.Studies.Backtesting.Plans;

namespace StreamRisk.Tests.Studies.Backtesting.Plans;

public sealed class PositionHistoryTests : IDisposable
{
    private const string Header = "time,book,symbol,quantity,price\n";
    private const string Daily = "symbols: [A, B, C]\nbar: 1d\nbooks: {}\n";

    private readonly BacktestFolder folder = new(days: 100);
    private readonly StringWriter log = new();

    public void Dispose()
    {
        folder.Dispose();
        log.Dispose();
    }

    [Fact]
    public void Rows_come_in_time_order_and_bring_their_books()
    {
        var plan = Plan(Header + "2020-02-03,b/x,A,0,\n2020-01-10,a,B,-5,50.5\n2020-01-06,b/x,A,10,\n")[0];
        Assert.Equal(
            [new(new(2020, 1, 6), "b/x", "A", 10, null), new(new(2020, 1, 10), "a", "B", -5, 50.5), new(new(2020, 2, 3), "b/x", "A", 0, null)],
            plan.Positions);
        Assert.Equal(["a", "b/x"], plan.Settings.Books.Select(book => book.Name));
    }

    [Theory]
    [InlineData("2020-01-06", "2020-01-06 21:00")]
    [InlineData("2020-01-06 00:00:00", "2020-01-06 21:00")]
    [InlineData("16/01/2020", "2020-01-16 21:00")]
    [InlineData("2020-01-06 10:00", "2020-01-06 15:00")]
    [InlineData("2020-01-06T10:00:00+01:00", "2020-01-06 09:00")]
    [InlineData("1578301200", "2020-01-06 09:00")]
    public void A_time_is_read_by_the_calendar_and_a_date_alone_is_its_close(string written, string utc) => Assert.Equal(
        DateTime.Parse(utc, CultureInfo.InvariantCulture), Plan($"{Header}{written},a,A,1,\n", Daily + "calendar: XNYS\n")[0].Positions[0].Time);

    [Fact]
    public void Among_timed_prices_of_a_market_that_never_closes_a_day_closes_at_its_end()
    {
        File.WriteAllText(folder.Prices, "time,A\n2020-01-06T21:00:00Z,1\n2020-01-07T21:00:00Z,1.1\n2020-01-08T21:00:00Z,1.2\n");
        Assert.Equal(new DateTime(2020, 1, 7), Plan(Header + "2020-01-06,a,A,1,\n")[0].Positions[0].Time);
    }

    [Fact]
    public void A_table_may_be_spelled_as_a_spreadsheet_writes_it() => Assert.Equal(
        [new(new(2020, 1, 16), "Zürich", "A", -1250.5, null)],
        Plan("Positions by day\r\nBook;Ticker;Date;Qty\r\nZürich;A;16.01.2020;-1.250,5\r\n")[0].Positions);

    [Fact]
    public void A_row_goes_to_the_universes_that_have_its_book_or_else_its_symbol()
    {
        var plans = Plan(
            Header + "2020-01-06,mine,B,1,\n2020-01-06,new,B,2,\n2020-01-06,new,C,3,\n",
            "universes: { u: { symbols: [A, B], bar: 1d, books: { mine: {} } }, v: { symbols: [B, C], bar: 1d, books: {} } }");
        Assert.Equal([1, 2], plans[0].Positions.Select(position => position.Quantity));
        Assert.Equal([2, 3], plans[1].Positions.Select(position => position.Quantity));
    }

    [Fact]
    public void A_row_after_the_last_bar_is_passed_over_with_a_warning()
    {
        Assert.Single(Plan(Header + "2020-01-06,a,A,1,\n2021-01-06,a,A,2,\n")[0].Positions);
        Assert.Contains("after the last bar of the prices: 1 row", log.ToString());
    }

    [Fact]
    public void A_symbol_that_a_later_snapshot_lacks_is_warned_of()
    {
        Plan("ReportDate,Account,Symbol,Quantity\n20200106,a,A,1\n20200106,a,B,2\n20200107,a,A,1\n");
        Assert.Contains("line 3: B is not in the last snapshot of a, but stays held", log.ToString());
    }

    [Theory]
    [InlineData("2020-01-07,a,AA,1,", "line 3, column symbol: AA is not among the symbols of default. Did you mean A?")]
    [InlineData("soon,a,A,1,", "line 3, column time: \"soon\" is not a date or time")]
    [InlineData("2020-01-07,a,A,many,", "line 3, column quantity: \"many\" is not a number")]
    [InlineData("2020-01-07,a,A,,", "line 3, column quantity: an empty cell is not a number")]
    [InlineData("2020-01-07,,A,1,", "line 3, column book: an empty cell names nothing")]
    [InlineData("2020-01-07,a//b,A,1,", "line 3, column book: a name has")]
    [InlineData("2020-01-07,a,A,1,-3", "line 3, column price: it must be above zero")]
    [InlineData("2020-01-07,a,A,1,000,5", "line 3: the row has more cells than the header")]
    [InlineData("2020-01-06,a,A,2,", "line 3: a has another position in A for the same time on line 2")]
    public void A_faulty_row_is_told_with_its_place(string row, string error) =>
        Assert.Contains($"p.csv, {error}", Assert.Throws<InputException>(() => Plan($"{Header}2020-01-06,a,A,1,\n{row}\n")).Message);

    [Theory]
    [InlineData("time,symbol,quantity\n2020-01-06,A,1\n", "there is no column book")]
    [InlineData("book,symbol,quantity\na,A,1\n", "there is no column time")]
    [InlineData("2020-01-06,a,A,1\n", "Give it the header time,book,symbol,quantity")]
    public void A_missing_column_is_named(string table, string error) => Assert.Contains(error, Assert.Throws<InputException>(() => Plan(table)).Message);

    private IReadOnlyList<UniversePlan> Plan(string table, string yaml = Daily) =>
        new Planner(new(new(folder.Prices)) { Config = folder.Temp.Write("c.yaml", yaml), Positions = folder.Temp.Write("p.csv", table) }, log).Plan();
}
