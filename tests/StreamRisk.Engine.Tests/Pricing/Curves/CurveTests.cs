using System.Globalization;
using CsCheck;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using StreamRisk.Tests.Support;
using static StreamRisk.Engine.Tests.Pricing.Curves.Treasuries;

namespace StreamRisk.Engine.Tests.Pricing.Curves;

public class CurveTests
{
    [Fact]
    public void Par_curves_match_QuantLib_at_their_pillars_and_between_them()
    {
        var curves = SharedSeries.Reference("par-curve.json")["curves"]!.AsArray();
        Assert.NotEmpty(curves);
        Assert.All(curves, expected =>
        {
            var pillars = expected!["pillars"]!.AsArray();
            var date = DateOnly.Parse((string)expected["date"]!, CultureInfo.InvariantCulture);
            var tenors = Parse(string.Join(' ', pillars.Select(pillar => (string)pillar!["tenor"]!)));
            var zeros = QuotedCurve.Build(date, CurveQuotes.Par, tenors, [.. pillars.Select(pillar => (double)pillar!["parYield"]!)]).Curve!.Zeros;
            Assert.All(pillars.Concat(expected["between"]!.AsArray()), point =>
            {
                var years = (double)point!["days"]! / 365;
                Assert.Equal((double)point["zeroRate"]!, zeros.Rate(years), 1e-10);
                Assert.Equal((double)point["discountFactor"]!, zeros.Discount(years), 1e-10);
            });
        });
    }

    [Fact]
    public void A_bond_that_pays_its_tenors_par_yield_prices_to_par() => Gen.Select(Gen.Int[0, 900], Gen.Int[0, 20].Array[Tenors.Length]).ForAll((level, bumps) =>
    {
        var quotes = Array.ConvertAll(bumps, bump => (level + bump) / 1e4);
        var zeros = QuotedCurve.Build(Today, CurveQuotes.Par, Tenors, quotes).Curve!.Zeros;
        Assert.All(Tenors.Zip(quotes).Skip(2), quote =>
            Assert.Equal(1, new Bond(quote.First.After(Today), quote.Second, 2, DayCount.ActualActual).Dirty(zeros), 1e-12));
    });

    [Fact]
    public void A_negative_yield_discounts_to_more_than_one() =>
        Assert.Equal(1 / (1 - 0.005 * 31 / 365), Curve(CurveQuotes.Par).Zeros.Discount(31 / 365.0), 1e-14);

    [Fact]
    public void Zero_quotes_are_joined_by_lines_and_held_beyond_the_ends()
    {
        var zeros = QuotedCurve.Build(Today, CurveQuotes.Zero, Parse("365D 1095D"), [0.01, 0.03]).Curve!.Zeros;
        Assert.Equal([0.01, 0.01, 0.02, 0.03, 0.03], new[] { 0.1, 1, 2, 3, 50 }.Select(years => Math.Round(zeros.Rate(years), 14)));
    }

    [Theory]
    [InlineData("", new double[0], nameof(CurveFault.NoQuotes), null)]
    [InlineData("2Y 10Y", new[] { 0.04, double.NaN }, nameof(CurveFault.NotFinite), "10Y")]
    [InlineData("10Y 2Y", new[] { 0.04, 0.04 }, nameof(CurveFault.TenorsNotRising), "2Y")]
    [InlineData("12M 1Y", new[] { 0.04, 0.04 }, nameof(CurveFault.TenorsNotRising), "1Y")]
    [InlineData("10Y 30Y", new[] { 0.01, 0.2 }, nameof(CurveFault.NoZeroRate), "30Y")]
    [InlineData("3M", new[] { 5.2 }, nameof(CurveFault.NoZeroRate), "3M")]
    [InlineData("6M", new[] { -3.0 }, nameof(CurveFault.NoZeroRate), "6M")]
    public void Quotes_that_make_no_curve_say_why_and_where(string tenors, double[] quotes, string fault, string? tenor) => Assert.Equal(
        CurveBuild.Refused(Enum.Parse<CurveFault>(fault), Tenor.Parse(tenor)),
        QuotedCurve.Build(Today, CurveQuotes.Par, Parse(tenors), quotes));

    [Theory]
    [InlineData("1M", "1M", "2024-02-29")]
    [InlineData("18m", "18M", "2025-07-31")]
    [InlineData("24M", "2Y", "2026-01-31")]
    [InlineData("4W", "4W", "2024-02-28")]
    [InlineData("1D", "1D", "2024-02-01")]
    public void A_tenor_has_one_name_and_one_end(string text, string name, string end)
    {
        var tenor = Tenor.Parse(text)!.Value;
        Assert.Equal((name, DateOnly.Parse(end, CultureInfo.InvariantCulture)), (tenor.ToString(), tenor.After(new(2024, 1, 31))));
    }

    [Fact]
    public void Anything_else_is_no_tenor() => Assert.All(["", "Y", "10", "0M", "-1Y", "1.5Y", "2Q", "101Y", "99999999999D"], text => Assert.Null(Tenor.Parse(text)));
}
