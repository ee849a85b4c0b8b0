using StreamRisk.Pricing.Markets;

namespace StreamRisk.Pricing.Instruments;

/// <summary>A pure function from marks to money. Each amount is for a quantity of one, in the reporting currency.</summary>
/// <param name="Multiplier">Units of the instrument's own currency for one point of its price.</param>
internal abstract record Instrument(double Multiplier)
{
    /// <summary>The amount that moves with the price.</summary>
    public double Exposure(Mark mark) => Multiplier * mark.Price * mark.Rate;

    public abstract double Value(Mark mark);

    /// <summary>The P&amp;L of holding it from one mark to another.</summary>
    public abstract double Gain(Mark from, Mark to);
}
