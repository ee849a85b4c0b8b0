using StreamRisk.Pricing.Markets;

namespace StreamRisk.Pricing.Instruments;

/// <summary>Something that is paid for in full, such as a share. Its whole value is held in its currency.</summary>
internal sealed record Cash(double Multiplier = 1) : Instrument(Multiplier)
{
    public override double Value(Mark mark) => Exposure(mark);

    public override double Gain(Mark from, Mark to) => Multiplier * (to.PointsSince(from) * to.Rate + from.Price * (to.Rate - from.Rate));
}
