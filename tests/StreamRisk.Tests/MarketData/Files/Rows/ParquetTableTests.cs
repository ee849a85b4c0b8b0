using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files.Rows;

public class ParquetTableTests : Tables
{
    private static readonly string Samples = Repository.File("tests/StreamRisk.Tests/MarketData/Files/Rows/Fixtures");

    public static TheoryData<string> Names => new(Directory.GetFiles(Samples, "*.parquet").Select(path => Path.GetFileName(path)).Order());

    [Theory]
    [MemberData(nameof(Names))]
    public void What_each_library_writes_gives_the_same_closes(string name)
    {
        var file = PriceFile.Open(new(Path.Combine(Samples, name)));
        Assert.Equal(
            [("A", 13, 1.5), ("A", 14, 2.25), ("A", 15, 3.1), ("B", 14, 5), ("B", 15, 6.125)],
            file.Ticks().Select(tick => (file.Symbols[tick.Symbol], tick.Time.Day, tick.Price)).Order());
        Assert.True(file.DatesOnly);
    }

    [Fact]
    public void A_faulty_value_in_a_later_row_group_is_told_with_its_line()
    {
        var bytes = Containers.Parquet([["date", "A"], [new DateTime(2024, 3, 13), 1.0], [new DateTime(2024, 3, 14), 2.0], [new DateTime(2024, 3, 15), -3.0]], rowsOfGroup: 2);
        Assert.Contains("line 4, column A: -3 is not a price", Assert.Throws<InputException>(() => Open(bytes)).Message);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused() =>
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Open(Sample("pandas-index")[..^20])).Message);

    [Fact]
    public void A_damaged_file_gives_a_message_or_good_ticks() => Mutations.Check(Mutations.Of([Sample("duckdb-date"), Sample("polars-date")], 300), bytes =>
    {
        try
        {
            Assert.All(Open(bytes).Ticks(), tick => Assert.True(tick.Price > 0 && double.IsFinite(tick.Price)));
        }
        catch (InputException error)
        {
            Assert.StartsWith(Folder["prices.csv"], error.Message);
        }
    });

    private static byte[] Sample(string name) => File.ReadAllBytes(Path.Combine(Samples, $"{name}.parquet"));
}
