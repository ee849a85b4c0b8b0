using System.Globalization;
using CsCheck;
using StreamRisk.MarketData.Files;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files;

public class CsvWriterTests
{
    [Theory]
    [InlineData("equities/banks", "equities/banks")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"a,b\"\nc", "\"say \"\"a,b\"\"\nc\"")]
    public void Text_stays_text(string text, string written) => Assert.Equal(written, Written(text));

    [Fact]
    public void Values_are_written_plainly() =>
        Assert.Equal(
            "2020-03-16T20:00:00Z,-0.5,0,,,1", Written(new DateTime(2020, 3, 16, 20, 0, 0, DateTimeKind.Utc), -0.5, -0.0, double.NaN, null, true));

    [Fact]
    public void A_number_round_trips() =>
        Gen.Double.Where(double.IsFinite).ForAll(value => Assert.Equal(value, double.Parse(Written(value), CultureInfo.InvariantCulture)));

    private static string Written(params object?[] cells)
    {
        using var folder = new TempFolder();
        using (var csv = new CsvWriter(folder["a.csv"], "h"))
        {
            csv.Row(cells);
        }

        return File.ReadAllText(folder["a.csv"])["h\n".Length..^1];
    }
}
