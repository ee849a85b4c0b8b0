using System.Numerics.Tensors;
using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Options;

namespace StreamRisk.Engine.Derived;

/// <summary>An option that has expired. Until its bar closes and the ledger takes over, it stands for the underlying that it delivers.</summary>
/// <param name="units">Of the underlying for one of its own: 1 or −1 while a delivery is due, and otherwise 0.</param>
/// <param name="spot">In the shares of its strike.</param>
/// <param name="value">Of what is due. A future has none.</param>
/// <param name="paid">Its payoff.</param>
internal sealed class SettledOption(BoundOption option, int units, double spot, double value, double paid) : Appraisal(value, paid - value)
{
    public override int[] Factors => units != 0 || Note is not null ? [option.Underlying] : [];

    public override Sensitivities? Greeks => units == 0 ? null : new(units * spot, 0, 0, 0, 0);

    public override bool IsCoveredBy(FactorScenarios scenarios) => units == 0 || scenarios.Covers(option.Underlying);

    public override void Revalue(FactorScenarios scenarios, Span<float> pnl)
    {
        pnl.Clear();
        if (units != 0)
        {
            TensorPrimitives.Multiply(scenarios.MovesOf(option.Underlying, share: 1).Changes[..pnl.Length], (float)(units * (option.Contract.IsLognormal ? spot : 1)), pnl);
        }
    }

    public override double GainIn(Shock shock) => units == 0 ? 0 : units * (shock.Apply(option.Underlying, spot) - spot);
}
