using StreamRisk.Pricing.Markets;

namespace StreamRisk.Pricing.Instruments;

/// <summary>
/// Units of a pair's first currency, bought with its second. The mark's rate is that of the second. The value is that of the
/// first currency's leg alone.
/// </summary>
internal sealed record CurrencyPair(double Multiplier = 1) : Instrument(Multiplier)
{
    public override double Value(Mark mark) => Exposure(mark);

    public override double Gain(Mark from, Mark to) => Multiplier * to.PointsSince(from) * to.Rate;
}
