using StreamRisk.Engine.Tests.Pricing.Curves;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using static StreamRisk.Engine.Tests.Pricing.Curves.Treasuries;

namespace StreamRisk.Engine.Tests.Pricing.Bonds;

public class BondRevaluationTests
{
    private const double Spread = 0.012;

    private static readonly Bond[] Book =
    [
        Bond.Bill(Today.AddDays(1)),
        Bond.Bill(Today.AddDays(100)),
        new(Today.AddDays(1).AddYears(2), 0.05, 2, DayCount.ActualActual),
        new(Today.AddYears(10), 0.04, 2, DayCount.Thirty360),
        new(Today.AddDays(10_500), 0.08, 12, DayCount.Actual360),
        new(Today.AddYears(100), 0.03, 1, DayCount.Actual365),
    ];

    [Theory]
    [InlineData(1, 7e-4, 1)]
    [InlineData(0, 1e-6, 37)]
    [InlineData(1, 7e-4, 1030)]
    [InlineData(10, 2e-3, 200)]
    [InlineData(200, 5e-3, 200)]
    public void Each_scenario_agrees_with_the_bond_priced_on_that_day_and_curve(int days, double deviation, int count)
    {
        var changes = Changes(count, deviation);
        var spreads = HeavyTails.Row(new Rng(5), count, deviation / 2);
        var scenarios = new CurveScenarios(Tenors.Length, count).Load(Curve(CurveQuotes.Par), changes);
        var later = Enumerable.Range(0, count).Select(scenario => Moved(CurveQuotes.Par, changes, scenario))
            .Select(moved => new ZeroCurve(Today.AddDays(days), moved.Pillars, moved.Rates)).ToList();
        Assert.All(Book, bond =>
        {
            var results = new float[count];
            bond.Revalue(scenarios, days, Spread, spreads, results);
            var before = bond.Dirty(scenarios.Zeros, Spread) - bond.Paid(Today, Today.AddDays(days));
            var exact = later.Zip(spreads, (curve, change) => bond.Dirty(curve, Spread + change) - before).ToList();
            var typical = exact.Average(Math.Abs);
            Assert.All(results, (actual, i) => Assert.Equal(exact[i], actual, 5e-4 * Math.Max(Math.Abs(exact[i]), typical)));
        });
    }

    [Fact]
    public void With_no_move_and_no_time_the_result_is_exactly_zero() => Assert.All(Book, bond => Assert.Equal(0, Unmoved(bond, Curve(CurveQuotes.Par), days: 0)));

    [Theory]
    [InlineData(1.0 / 1440)]
    [InlineData(30)]
    public void On_a_flat_curve_a_bond_earns_its_rate_and_its_spread(double days)
    {
        var flat = QuotedCurve.Build(Today, CurveQuotes.Zero, Parse("1Y"), [0.04]).Curve!;
        Assert.Equal(1, Unmoved(Book[3], flat, days) / (Book[3].Dirty(flat.Zeros, Spread) * (Math.Exp(0.052 * days / 365) - 1)), 1e-6);
    }

    [Fact]
    public void A_perpetual_bond_is_revalued() =>
        Assert.InRange(Unmoved(new Bond(DateOnly.MaxValue, 0.05, 12, DayCount.Thirty360), Curve(CurveQuotes.Par), days: 1), 5e-5, 3e-4);

    [Fact]
    public void Neither_the_curve_nor_the_bond_allocates()
    {
        var curve = Curve(CurveQuotes.Par);
        var changes = Changes(100, 7e-4);
        var scenarios = new CurveScenarios(Tenors.Length, 100);
        var results = new float[100];
        QuoteChanges write = (tenor, row) => changes[tenor].Span.CopyTo(row);
        Assert.Equal(0, Allocations.OfSecondCall(() => Book[4].Revalue(scenarios.Load(curve, write), days: 1, Spread, changes[0].Span, results)));
    }

    private static double Unmoved(Bond bond, QuotedCurve curve, double days)
    {
        var pillars = curve.Zeros.Pillars.Length;
        var results = new float[1];
        bond.Revalue(new CurveScenarios(pillars, 1).Load(curve, [.. Enumerable.Repeat(new float[1], pillars)]), days, Spread, [], results);
        return results[0];
    }
}
