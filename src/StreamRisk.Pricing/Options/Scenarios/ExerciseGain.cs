using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Kernels;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>An option's change of value if it is exercised at the horizon, whether or not it is then in the money.</summary>
internal readonly struct ExerciseGain(OptionContract contract, double underlying, double priceNow)
{
    private readonly float slope = (float)(contract.Sign * (contract.IsLognormal ? underlying : 1));
    private readonly float unmoved = (float)(contract.Sign * (underlying - contract.Strike) - priceNow);

    [MethodImpl(Lanes.Inline)]
    public Floats At(Floats change) => Lanes.MultiplyAdd(change, new Floats(slope), unmoved);
}
