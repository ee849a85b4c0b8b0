using CsCheck;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files;

public class PriceFileTests : Tables
{
    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("#N/A")]
    public void A_missing_price_is_counted_and_is_never_a_zero_return(string missing)
    {
        var file = Open($"date,A,B\n2024-03-13,1,1\n2024-03-14,{missing},1\n2024-03-15,2,1");
        Assert.Equal([double.NaN, Math.Log(2)], file.ReadTable().LogReturns[0]);
        Assert.Equal((1, "A 1, B 1, B 1, A 2, B 1"), (file.Missing, Prices(file)));
    }

    [Fact]
    public void Symbols_may_begin_on_different_dates() =>
        Assert.Equal([double.NaN, Math.Log(2)], Open("date,A,B\n2024-03-13,,1\n2024-03-14,1,1\n2024-03-15,2,1").ReadTable().LogReturns[0]);

    [Theory]
    [InlineData("Log", "-0.1", -0.1)]
    [InlineData("Percent", "-10", -0.1)]
    [InlineData("Simple", "-0.5", -0.6931471805599453)]
    public void Each_kind_of_return_becomes_a_log_return(string kind, string written, double logReturn) =>
        Assert.Equal(logReturn, Open($"r\n{written}\n0", request => request with { Returns = Enum.Parse<ReturnKind>(kind) })
            .ReadTable().LogReturns[0][0], 1e-15);

    [Fact]
    public void Returns_become_an_index_that_begins_a_row_before_each_symbol()
    {
        var ticks = Open("date,A,B\n2024-03-13,-0.1,\n2024-03-14,0.1,-0.2", Log).Ticks()
            .Select(tick => (tick.Symbol, tick.Time.Day, Math.Round(tick.Price, 6)));
        Assert.Equal([(0, 12, 100), (1, 13, 100), (0, 13, 90.483742), (0, 14, 100), (1, 14, 81.873075)], ticks);
    }

    [Fact]
    public void Under_a_calendar_a_date_is_its_close_and_the_index_begins_on_a_trading_day() => Assert.Equal(
        [new DateTime(2024, 3, 8, 21, 0, 0), new DateTime(2024, 3, 11, 20, 0, 0)],
        Open("date,A\n2024-03-11,-0.1", request => Log(request) with { Schedule = MarketCalendars.Find("XNYS")!.Schedule(BarLength.Day) }).Ticks()
            .Select(tick => tick.Time));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Last_counts_returns(bool returns) => Assert.Equal(
        [14, 15],
        Open("date,A\n2024-03-15,0.1\n2024-03-14,0.1\n2024-03-13,0.1\n2024-03-12,0.1", request =>
            (returns ? Log(request) : request) with { Last = 2 }).ReadTable().Times.Select(time => time.Day));

    [Fact]
    public void Ticks_of_one_instant_are_turned_round_with_a_file_that_is_newest_first() =>
        Assert.Equal("A 1, A 2, A 3", Prices(Open("time,symbol,price\n2024-03-13 10:01,A,3\n2024-03-13 10:01,A,2\n2024-03-13 10:00,A,1")));

    [Fact]
    public void Rows_added_after_the_check_are_not_read()
    {
        var file = Open("time,symbol,price\n2024-03-13 10:00,A,1\n");
        File.AppendAllText(file.Request.Path, "2024-03-13 10:01,B,");
        Assert.Equal("A 1", Prices(file));
    }

    [Fact]
    public void Sorting_through_a_temporary_file_is_a_stable_sort() => Gen.Select(Gen.Int[0, 50].Array[0, 1500], Gen.Int[1, 600]).ForAll(
        (seconds, runLength) =>
        {
            var rows = seconds.Select((second, line) => new FileValue(0, DateTime.UnixEpoch.AddSeconds(second), line, line)).ToList();
            Assert.Equal(rows.OrderBy(row => row.Time), TimeSort.Sort(rows, newestFirst: false, runLength));
        },
        cases: 60);

    [Fact]
    public void Any_cells_come_back_from_their_CSV_wherever_the_buffer_ends() =>
        Gen.Select(Gen.String[Gen.Char["ab,\"\n; "], 0, 6].Array[1, 4].Array[1, 6], Gen.Int[0, 60]).ForAll(
        (rows, shortOfBuffer) =>
        {
            var lines = rows.Select(row =>
                string.Join(',', row.Select(cell => cell.AsSpan().ContainsAny(",\"\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell)));
            using var reader = new DelimitedRows(
                new StringReader(new string(' ', (1 << 15) - shortOfBuffer) + "\r\n" + string.Join("\r\n", lines)), ',', new("text"));
            var trimmed = rows.Select(row => Array.ConvertAll(row, cell => cell.Trim())).Where(row => row.Any(cell => cell.Length > 0));
            Assert.Equal(trimmed, reader.Take(10).Select(row => row.Cells));
        },
        cases: 1000);
}
