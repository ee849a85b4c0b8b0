using StreamRisk.Pricing.Markets;

namespace StreamRisk.Pricing.Instruments;

/// <summary>A margined contract. Nothing is paid for it, so only its gain is in its currency.</summary>
internal sealed record Future(double Multiplier = 1) : Instrument(Multiplier)
{
    public override double Value(Mark mark) => 0;

    public override double Gain(Mark from, Mark to) => Multiplier * to.PointsSince(from) * to.Rate;
}
