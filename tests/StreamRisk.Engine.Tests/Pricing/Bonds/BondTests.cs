using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Tests.Pricing.Bonds;

public class BondTests
{
    private static readonly Bond Note = new(new(2030, 5, 15), 0.04, 2, DayCount.ActualActual);

    [Theory]
    [InlineData("act/act", 77.0 / 368)]
    [InlineData("30/360", 76.0 / 360)]
    [InlineData("30e/360", 75.0 / 360)]
    [InlineData("act/360", 77.0 / 360)]
    [InlineData("act/365", 77.0 / 365)]
    public void From_15_May_to_31_July_accrues_by_the_day_count(string dayCount, double years) =>
        Assert.Equal(0.04 * years, (Note with { DayCount = DayCounts.ByName[dayCount] }).Accrued(new(2024, 7, 31)), 1e-15);

    [Fact]
    public void A_coupon_is_paid_on_its_date_and_not_again()
    {
        Assert.Equal(0.02, Note.Paid(new(2024, 5, 14), new(2024, 5, 15)), 1e-15);
        Assert.Equal(0, Note.Paid(new(2024, 5, 15), new(2024, 11, 14)));
        Assert.Equal(0, Note.Accrued(new(2024, 5, 15)));
    }

    [Fact]
    public void Its_last_year_pays_two_coupons_and_the_principal() => Assert.Equal(1.04, Note.Paid(new(2029, 5, 15), new(2040, 1, 1)), 1e-15);

    [Fact]
    public void Nothing_accrues_or_is_paid_before_interest_starts()
    {
        var issued = Note with { AccrualStart = new(2025, 5, 15) };
        Assert.Equal(0, issued.Accrued(new(2025, 1, 1)));
        Assert.Equal(0, issued.Paid(new(2020, 1, 1), new(2025, 11, 14)));
    }

    [Fact]
    public void Once_it_has_matured_it_is_worth_nothing() => Assert.Equal(0, Note.Clean(new ZeroCurve(Note.Maturity, [1], [0.05])));

    [Fact]
    public void A_bill_is_its_discounted_face() => Assert.Equal(0.951229424500714, Bond.Bill(new(2026, 1, 1)).Dirty(new ZeroCurve(new(2025, 1, 1), [1], [0.05])), 1e-14);

    [Fact]
    public void Five_coupons_a_year_are_refused() => Assert.Throws<ArgumentOutOfRangeException>(() => new Bond(Note.Maturity, 0.04, 5, DayCount.Thirty360));
}
