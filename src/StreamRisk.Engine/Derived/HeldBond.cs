using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Rates;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Derived;

/// <summary>A bond on its curve. It is marked dirty for a face value of 1, and quoted clean for 100.</summary>
internal sealed class HeldBond(BondTerms terms, CurveSource curve, RateInput spread) : DerivedInstrument
{
    private const double QuotedFace = 100;

    private readonly Bond bond = new(terms.Maturity, terms.Coupon, terms.Frequency, terms.DayCount, terms.Issue);
    private readonly Recent<BondAppraisal> recent = new();

    public override string Underlying => terms.Curve;

    public override int[] Factors { get; } = [.. curve.Factors, .. spread.Factors];

    public override int[] Drivers => Factors;

    public override Appraisal At(PricesAt prices)
    {
        if (IsSettledAt(prices))
        {
            return new(price: 0, income: 0);
        }

        var reading = curve.At(prices);
        var over = spread.At(prices, terms.Maturity);
        var now = curve.TimeOf(prices);
        if (recent.Find(known => known.IsOf(reading, over, now)) is { } same)
        {
            return same;
        }

        if ((reading.FaultAt(terms.Maturity) ?? over.Fault) is { } fault)
        {
            return Appraisal.Unpriced(fault);
        }

        var note = reading.GapsBefore(terms.Maturity) is { } gaps ? (NoteKinds.ThinCurve, gaps) : ((string, string)?)null;
        return recent.Add(new(bond, reading, over, now, IncomeBy(reading.Date), prices.Market) { Note = note });
    }

    public override bool IsSettledAt(PricesAt prices) => curve.DateOf(prices) >= terms.Maturity;

    public override double QuoteAt(PricesAt prices, bool isExercised) => QuotedFace * (At(prices).Price - bond.Accrued(curve.DateOf(prices)));

    public override Mark MarkOfTrade(PricesAt prices, double quoted, DateTime traded)
    {
        var date = curve.DateOf(prices with { Time = traded > prices.Time ? traded : prices.Time });
        return date >= terms.Maturity ? default : new(quoted / QuotedFace + bond.Accrued(date), Income: IncomeBy(date));
    }

    // Only its changes count, so it is taken to reach 0 with the last payment.
    private double IncomeBy(DateOnly date) => -bond.Paid(date, terms.Maturity);
}
