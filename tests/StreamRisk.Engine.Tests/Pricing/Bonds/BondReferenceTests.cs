using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using StreamRisk.Tests.Support;

namespace StreamRisk.Engine.Tests.Pricing.Bonds;

/// <summary>Against QuantLib 1.29, whose figures are for a face value of 100.</summary>
public class BondReferenceTests
{
    private const double Tolerance = 1e-8;

    private static readonly Dictionary<string, DayCount> Conventions = new()
    {
        ["Act/Act ICMA"] = DayCount.ActualActual,
        ["30/360 bond basis"] = DayCount.Thirty360,
        ["30E/360"] = DayCount.ThirtyE360,
        ["Act/360"] = DayCount.Actual360,
    };

    [Fact]
    public void Values_and_accrued_interest_match() => ForEach((expected, bond, curve) =>
    {
        Assert.Equal((double)expected["dirty"]!, 100 * bond.Dirty(curve), Tolerance);
        Assert.Equal((double)expected["clean"]!, 100 * bond.Clean(curve), Tolerance);
        Assert.Equal((double)expected["accrued"]!, 100 * bond.Accrued(curve.Date), Tolerance);
    });

    [Fact]
    public void A_spread_matches_a_parallel_shift() => ForEach((expected, bond, curve) => Assert.All(expected["dirtyAfterParallelShiftBp"]!.AsObject(), shift =>
        Assert.Equal((double)shift.Value!, 100 * bond.Dirty(curve, double.Parse(shift.Key, CultureInfo.InvariantCulture) / 1e4), Tolerance)));

    [Fact]
    public void DV01_matches_in_parallel_and_by_tenor() => ForEach((expected, bond, curve) =>
    {
        var byTenor = new double[curve.Pillars.Length];
        bond.Dv01ByTenor(curve, spread: 0, byTenor);
        Assert.Equal((double)expected["dv01"]!, 100 * bond.Dv01(curve), Tolerance);
        Assert.Equal(expected["keyRateDv01"].Deserialize<double[]>()!, byTenor, (theirs, ours) => Math.Abs(theirs - 100 * ours) < Tolerance);
    });

    [Fact]
    public void Each_payment_matches_in_date_and_amount() => ForEach((expected, bond, curve) =>
        Assert.All(expected["cashFlows"]!.AsArray().GroupBy(flow => Date(flow![0]), flow => (double)flow![1]!), day =>
            Assert.Equal(day.Sum(), 100 * bond.Paid(day.Key.AddDays(-1), day.Key), Tolerance)));

    private static DateOnly Date(JsonNode? text) => text.Deserialize<DateOnly>();

    private static void ForEach(Action<JsonNode, Bond, ZeroCurve> assert)
    {
        var reference = SharedSeries.Reference("bonds.json");
        Assert.NotEmpty(reference["bonds"]!.AsArray());
        Assert.All(reference["bonds"]!.AsArray().OfType<JsonNode>(), terms =>
        {
            var curve = reference["curves"]![(string)terms["curve"]!]!;
            var pillars = Array.ConvertAll(curve["pillarDays"].Deserialize<double[]>()!, days => days / 365);
            var dayCount = Conventions[(string)terms["dayCount"]!];
            var bond = new Bond(Date(terms["maturity"]), (double)terms["coupon"]!, (int)terms["frequency"]!, dayCount, Date(terms["accrualStart"]), (bool)terms["endOfMonth"]!);
            assert(terms, bond, new ZeroCurve(Date(terms["valuationDate"]), pillars, curve["zeroRates"].Deserialize<double[]>()));
        });
    }
}
