using System.Numerics.Tensors;
using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Rates;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Derived;

/// <summary>A bond that has not matured, at its dirty value.</summary>
/// <param name="now">In <see cref="MarketTime"/>.</param>
internal sealed class BondAppraisal(Bond bond, CurveReading curve, RateReading spread, DateTime now, double income, Market market)
    : Appraisal(bond.Dirty(curve.Curve!.Zeros, spread.Value), income)
{
    private readonly ZeroCurve zeros = curve.Curve!.Zeros;

    public override int[] Factors => field ??= [.. curve.FactorsThrough(bond.Maturity), .. spread.FactorsThrough(bond.Maturity)];

    public override int? Leading => curve.Points[LastTenor].Factor;

    public override RiskKind Kind => RiskKind.Rate;

    public override Sensitivities Greeks => field ??= new(Delta: 0, Gamma: 0, Vega: 0, Carry(days: 1), bond.Dv01(zeros, spread.Value));

    public override IReadOnlyList<TenorDv01> Tenors => field ??= ByTenor();

    private int LastTenor => Factors.Length - (spread.Factor is null ? 1 : 2);

    public bool IsOf(CurveReading otherCurve, RateReading otherSpread, DateTime time) => otherCurve == curve && otherSpread == spread && time == now;

    public override bool IsCoveredBy(FactorScenarios scenarios) => scenarios.LenderOf(curve, 0) is not null && (spread.Factor is not { } factor || scenarios.Covers(factor));

    public override string? BorrowingIn(FactorScenarios scenarios) =>
        curve.Points.Take(LastTenor + 1).Where(point => !scenarios.Covers(point.Factor)).Select(point => point.Symbol).ToList() is [_, ..] young
            ? $"Too little is known of {string.Join(", ", young)}, so the moves are borrowed from the nearest tenor of {curve.Name}."
            : null;

    public override void Revalue(FactorScenarios scenarios, Span<float> pnl)
    {
        var curves = scenarios.Curve(curve);
        if (spread.Factor is { } factor)
        {
            scenarios.WriteChanges(factor, spread.Value, scenarios.Spare);
        }

        bond.Revalue(curves, DaysIn(scenarios), spread.Value, spread.Factor is null ? [] : scenarios.Spare, pnl);
    }

    public override void Split(FactorScenarios scenarios, PartFound found)
    {
        var days = DaysIn(scenarios);
        var part = scenarios.Part.AsSpan();
        part.Fill((float)Carry(days));
        found(RiskKind.Time, part);
        if (spread.Factor is not null)
        {
            Revalue(scenarios, part);
            bond.Revalue(scenarios.Curve(curve), days, spread.Value, [], scenarios.Spare);
            TensorPrimitives.Subtract(part, scenarios.Spare, part);
            found(RiskKind.Spread, part);
        }
    }

    public override double GainIn(Shock shock) => curve.After(shock, bond.Maturity) is { } moved ? bond.Dirty(moved, spread.After(shock, bond.Maturity)) - Price : double.NaN;

    private int DaysIn(FactorScenarios scenarios) => scenarios.Passage?.EndFrom(Leading!.Value, now) is { } end
        ? Math.Max(MarketTime.DateOf(end, market.Factors[Leading.Value].Calendar).DayNumber - curve.Date.DayNumber, 0)
        : 0;

    /// <summary>What it earns in so many days in which each tenor keeps its rate.</summary>
    private double Carry(int days) =>
        days == 0 ? 0 : bond.Dirty(new(curve.Date.AddDays(days), zeros.Pillars, zeros.Rates), spread.Value) + bond.Paid(curve.Date, curve.Date.AddDays(days)) - Price;

    private TenorDv01[] ByTenor()
    {
        var amounts = new double[curve.Points.Length];
        bond.Dv01ByTenor(zeros, spread.Value, amounts);
        return [.. curve.Points.Select((point, tenor) => new TenorDv01(point.Tenor.ToString(), amounts[tenor]))];
    }
}
