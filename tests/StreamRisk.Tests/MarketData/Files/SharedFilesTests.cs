using StreamRisk.MarketData;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files;

public class SharedFilesTests
{
    private static FileRequest Data(string name) => new(Repository.Shared($"data/{name}"));

    [Theory]
    [InlineData("clean.csv", "ABC")]
    [InlineData("fred.csv", "ABC")]
    [InlineData("investing.csv", "investing")]
    [InlineData("nasdaq.csv", "nasdaq")]
    [InlineData("spreadsheet-german.csv", "ABC")]
    [InlineData("spreadsheet-unicode.txt", "ABC")]
    [InlineData("stooq.txt", "ABC")]
    [InlineData("yahoo-adjusted.csv", "yahoo-adjusted")]
    [InlineData("yfinance.csv", "ABC")]
    public void Each_export_gives_the_same_six_prices(string name, string symbol)
    {
        var file = PriceFile.Open(new(Repository.Shared($"inputs/files/{name}")));
        Assert.Equal([symbol], file.Symbols);
        Assert.Equal([1201.5, 1195.25, 1210.0, 1222.75, 1218.5, 1230.1], file.Ticks().Select(tick => tick.Price));
        Assert.Equal(new[] { 8, 11, 12, 13, 14, 15 }.Select(day => new DateTime(2024, 3, day)), file.Ticks().Select(tick => tick.Time));
    }

    [Fact]
    public void Six_days_or_six_months_is_for_the_user_to_say()
    {
        var request = new FileRequest(Repository.Shared("inputs/files/ambiguous-dates.csv"));
        Assert.Contains("--date-order dmy or --date-order mdy", Assert.Throws<InputException>(() => PriceFile.Open(request)).Message);
        Assert.Equal(new DateTime(2024, 3, 6), PriceFile.Open(request with { DateOrder = DateOrder.Dmy }).Last);
        Assert.Equal(new DateTime(2024, 6, 3), PriceFile.Open(request with { DateOrder = DateOrder.Mdy }).Last);
    }

    [Theory]
    [InlineData("tsla-daily.csv", "log", 1, 752, -0.042732813196791314)]
    [InlineData("tsla-daily.csv", null, 1, 751, -0.054953)]
    [InlineData("etf12-log-returns.csv", "log", 12, 5327, -0.0020432822778143622)]
    [InlineData("dem-gbp-returns.csv", "percent", 1, 1974, 0.0012533286)]
    [InlineData("dow30-log-returns.csv.gz", "log", 30, 5521, -0.024466052)]
    [InlineData("sp500-daily-ohlc.csv", null, 1, 5030, 0.013491)]
    public void Each_data_set_has_its_shape(string name, string? returns, int symbols, int rows, double first)
    {
        var table = PriceFile.Open(Data(name) with { Returns = returns is null ? null : Enum.Parse<ReturnKind>(returns, ignoreCase: true) })
            .ReadTable();
        Assert.Equal((symbols, rows), (table.Symbols.Count, table.Times.Length));
        Assert.Equal(first, table.LogReturns[0][0], 2e-6);
    }

    [Fact]
    public void Local_times_follow_daylight_saving()
    {
        var file = PriceFile.Open(Data("us-hourly-unadjusted.csv.gz") with { Zone = Zones.Find("America/New_York") });
        Assert.Equal((new DateTime(2016, 1, 4, 15, 0, 0), new DateTime(2021, 3, 31, 20, 0, 0)), (file.First, file.Last));
    }

    [Fact]
    public void No_trade_of_the_week_is_lost()
    {
        var file = PriceFile.Open(Data("us-trades-2013-10-07-to-11.csv.gz"));
        Assert.Equal(["AIG", "BAC", "IBM", "SPY"], file.Symbols.Order());
        Assert.Equal(2_793_812, file.Ticks().Count());
    }
}
