using StreamRisk.Pricing.Curves;
using static StreamRisk.Engine.Tests.Pricing.Curves.Treasuries;

namespace StreamRisk.Engine.Tests.Pricing.Curves;

public class CurveScenariosTests
{
    [Theory]
    [InlineData(nameof(CurveQuotes.Par), 1e-6)]
    [InlineData(nameof(CurveQuotes.Par), 7e-4)]
    [InlineData(nameof(CurveQuotes.Par), 5e-3)]
    [InlineData(nameof(CurveQuotes.Zero), 7e-4)]
    public void Each_scenario_agrees_with_a_curve_built_from_its_quotes(string quotes, double deviation)
    {
        const int Count = 203;
        var kind = Enum.Parse<CurveQuotes>(quotes);
        var changes = Changes(Count, deviation);
        var scenarios = new CurveScenarios(Tenors.Length, Count).Load(Curve(kind), changes);
        Assert.All(Enumerable.Range(0, Count), scenario =>
        {
            var moved = Moved(kind, changes, scenario);
            for (var pillar = 0; pillar < Tenors.Length; pillar++)
            {
                Assert.Equal(moved.Rates[pillar] - scenarios.Zeros.Rates[pillar], scenarios.Changes(pillar)[scenario], 2e-5 * deviation);
            }
        });
    }

    [Fact]
    public void A_curve_may_begin_with_a_bond()
    {
        var tenors = Parse("2Y 10Y");
        var curve = QuotedCurve.Build(Today, CurveQuotes.Par, tenors, [0.05, 0.04]).Curve!;
        var moved = QuotedCurve.Build(Today, CurveQuotes.Par, tenors, [0.02, 0.07]).Curve!.Zeros;
        var scenarios = new CurveScenarios(2, 1).Load(curve, [new[] { -0.03f }, new[] { 0.03f }]);
        Assert.All([0, 1], pillar => Assert.Equal(moved.Rates[pillar], curve.Zeros.Rates[pillar] + scenarios.Changes(pillar)[0], 1e-7));
    }

    [Fact]
    public void A_scenario_that_no_curve_matches_gets_a_finite_rise()
    {
        var curve = QuotedCurve.Build(Today, CurveQuotes.Par, Parse("10Y 30Y"), [0.01, 0.02]).Curve!;
        Assert.InRange(new CurveScenarios(2, 1).Load(curve, [new[] { 0f }, new[] { 0.18f }]).Changes(1)[0], 0.18, 0.4);
    }
}
