using System.Globalization;
using System.IO.Compression;
using System.Text;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files;

public class SpellingTests : Tables
{
    private const string Text = "date,Zürich\r\n2024-03-13,1.5\r\n2024-03-14,2\r\n";
    private static readonly DateTime Start = new(2024, 3, 8);

    [Theory]
    [InlineData("yyyy/MM/dd")]
    [InlineData("yyyyMMdd")]
    [InlineData("M/d/yyyy")]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yy")]
    [InlineData("dd.MM.yy")]
    [InlineData("yy-MM-dd")]
    [InlineData("dd-MMM-yy")]
    [InlineData("ddMMMyyyy")]
    [InlineData("dddd, MMMM d, yyyy")]
    [InlineData("yyyy年M月d日")]
    [InlineData("yyyy-MM-dd 00:00:00")]
    [InlineData("yyyy-MM-dd 00:00:00+09:00")]
    [InlineData("M/d/yyyy h:mm tt")]
    public void Each_spelling_of_a_date_is_that_date(string format)
    {
        var dates = Enumerable.Range(0, 8).Select(day => Start.AddDays(day)).ToList();
        var file = Open("Date;A\n" + string.Concat(dates.Select(date => date.ToString(format, CultureInfo.InvariantCulture) + ";1\n")));
        Assert.Equal(dates, file.Ticks().Select(tick => tick.Time));
        Assert.True(file.DatesOnly);
    }

    [Theory]
    [InlineData("time", "2024-03-13T19:35:00+05:30")]
    [InlineData("time", "2024-03-13 10:05-0400")]
    [InlineData("time", "3/13/2024 2:05:00 PM")]
    [InlineData("time", "Wed, 13 Mar 2024 14:05:00 GMT")]
    [InlineData("time", "20240313 140500000")]
    [InlineData("time", "20240313T140500Z")]
    [InlineData("time", "20240313140500")]
    [InlineData("time", "1710338700")]
    [InlineData("time", "1710338700000000000")]
    [InlineData("time", "45364.58680555555")]
    [InlineData("date;time", "2024.03.13;14:05")]
    [InlineData("<DATE>;<TIME>", "20240313;140500")]
    public void Each_spelling_of_a_time_is_that_instant(string header, string time) =>
        Assert.Equal(new DateTime(2024, 3, 13, 14, 5, 0), Open($"{header};A\n{time};1").First);

    [Theory]
    [InlineData("1,234,567.5", '.', 1234567.5)]
    [InlineData("12,34,567.5", '.', 1234567.5)]
    [InlineData("1'234.5", '.', 1234.5)]
    [InlineData("1\u00A0234,5 €", ',', 1234.5)]
    [InlineData("($1,234.50)", '.', -1234.5)]
    [InlineData("1,5E-3", ',', 0.0015)]
    [InlineData("2.5-", '.', -2.5)]
    [InlineData("１２.５ USD", '.', 12.5)]
    [InlineData(".5", '.', 0.5)]
    [InlineData("1,23", '.', null)]
    [InlineData("0.123", ',', null)]
    [InlineData("1.5K", '.', null)]
    [InlineData("1e999", '.', null)]
    [InlineData("--1", '.', null)]
    public void A_number_is_read_only_when_its_marks_are_in_place(string text, char mark, double? value) =>
        Assert.Equal(value, NumberText.TryRead(text, mark == '.' ? DecimalMark.Point : DecimalMark.Comma, out var read) ? read : null);

    [Fact]
    public void Evidence_far_down_a_file_settles_its_decimal_mark() =>
        Assert.Equal(1234, Open("A;B\n" + string.Concat(Enumerable.Repeat("1.234;5\n", 5000)) + "999,5;5").Ticks().First().Price);

    [Fact]
    public void The_hour_that_the_clocks_repeat_is_read_in_order() => Assert.Equal(
        [4, 5, 6, 7],
        Open("time,A\n2024-11-03 00:00,1\n2024-11-03 01:00,1\n2024-11-03 01:00,1\n2024-11-03 02:00,1", InNewYork).Ticks()
            .Select(tick => tick.Time.Hour));

    [Fact]
    public void A_tick_a_little_out_of_order_stays_in_its_pass_of_the_repeated_hour() => Assert.Equal(
        [5, 5, 5, 5, 6],
        Open("time,A\n2024-11-03 01:10:02,1\n2024-11-03 01:10:01,1\n2024-11-03 01:10:03,1\n2024-11-03 01:59:59,1\n2024-11-03 01:00:01,1", InNewYork)
            .Ticks().Select(tick => tick.Time.Hour));

    [Fact]
    public void A_time_that_the_clocks_skipped_casts_doubt_on_the_zone() =>
        Assert.Contains("--time-zone", Error("time,A\n2024-03-10 02:30,1", InNewYork));

    [Fact]
    public void A_header_that_says_UTC_outranks_the_calendars_zone() =>
        Assert.Equal(14, Open("Time (UTC),A\n2024-03-13 14:30,1", InNewYork).First.Hour);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Each_encoding_gives_the_same_text(string name, bool marked) =>
        Assert.Equal("Zürich 1.5, Zürich 2", Prices(Open(Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + Text))));

    [Fact]
    public void A_code_page_that_cannot_be_guessed_is_asked_for()
    {
        var bytes = TextEncodings.Find("cp1251")!.GetBytes(Text.Replace("Zürich", "Сбер"));
        Assert.Contains("--encoding", Assert.Throws<InputException>(() => Open(bytes)).Message);
        Assert.Equal(["Сбер"], Open(bytes, request => request with { Encoding = "cp1251" }).Symbols);
    }

    [Fact]
    public void A_zip_archive_of_one_file_is_that_file() => Assert.Equal("Zürich 1.5, Zürich 2", Prices(Open(Containers.Zip(("a.csv", Text)))));

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        using (var gzip = new GZipStream(File.Create(Folder["whole.gz"]), CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes("A\n" + string.Concat(Enumerable.Range(100, 50_000).Select(price => $"{price}\n"))));
        }

        File.WriteAllBytes(Folder["cut.gz"], File.ReadAllBytes(Folder["whole.gz"])[..^1000]);
        var result = Cli.Run("check", "--config", Folder.Write("risk.yaml", "symbols: A\nbar: 1d\nbooks: {}\nhistory: cut.gz"));
        Assert.Equal(2, result.Status);
        Assert.Contains("cut short", result.Error);
    }

    [Fact]
    public void A_workbook_gives_its_first_sheet_with_a_table()
    {
        var file = Open(Workbook());
        Assert.Equal(("A 1.234, A 2", new DateTime(2024, 3, 13), true), (Prices(file), file.First, file.DatesOnly));
    }

    [Fact]
    public void A_missing_sheet_lists_what_is_there() =>
        Assert.Contains("Notes, Data", Assert.Throws<InputException>(() => Open(Workbook(), request => request with { Sheet = "x" })).Message);

    [Fact]
    public void A_line_beyond_the_limit_is_refused() =>
        Assert.Contains(
            "line 3: the line is longer than the limit", Error("date,A\n2024-03-13,1\n2024-03-14," + new string('1', DelimitedRows.LongestRow)));

    internal static byte[] Workbook() => Containers.Workbook([["When", "A"], [new DateTime(2024, 3, 13), 1.234], [new DateTime(2024, 3, 14), 2]]);

    private static FileRequest InNewYork(FileRequest request) => request with { Zone = Zones.Find("america/new_york") };
}
