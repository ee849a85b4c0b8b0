using StreamRisk.Studies.Reports;

namespace StreamRisk.Tests.Studies.Reports;

public class ReportPageTests
{
    private const string Name = """<script>alert("{0}")</script>""";

    [Fact]
    public void A_users_text_stays_text_in_every_block()
    {
        var page = new ReportPage(Name, Name).Section(
            Name,
            Blocks.Paragraph(Name),
            Blocks.Table([Name], [[Name, Blocks.Badge(Tone.Bad, Name)]]),
            Blocks.Verdict(Tone.Good, Name, [Name]),
            Blocks.Facts([(Name, Name)]),
            Blocks.Folded(Name, [Blocks.Image([], Name)])).ToString();
        Assert.DoesNotContain("<script", page);
        Assert.Equal(15, page.Split("&lt;script&gt;alert(&quot;{0}&quot;)").Length - 1);
    }

    [Theory]
    [InlineData(0.00019394, "0.0001939")]
    [InlineData(-12345.6, "-12,346")]
    [InlineData(2.5e-9, "2.500e-9")]
    [InlineData(double.NaN, "–")]
    public void A_figure_has_four_significant_digits(double value, string text) => Assert.Equal(text, Numbers.Significant(value));
}
