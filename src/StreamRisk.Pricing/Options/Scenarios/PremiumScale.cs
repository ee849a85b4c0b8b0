using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Pricing.EarlyExercise;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// The width of moneyness over which a put's premium dies away: some deviations, more if the underlying drifts towards exercise, and
/// less if it drifts away. Measured in it, the premium has much the same shape at every volatility.
/// </summary>
internal readonly struct PremiumScale(UnitPut put)
{
    private readonly float spread = (float)(UnitPut.FarOut * put.Deviation);
    private readonly float away = (float)Math.Max(2 * put.Drift, 0);
    private readonly float towards = (float)Math.Max(-put.Drift, 0);

    public double Width(double volatilityMove)
    {
        var moved = spread * Math.Exp(volatilityMove);
        return moved * (moved + towards) / (moved + away);
    }

    [MethodImpl(Lanes.Inline)]
    public Floats InverseWidth(Floats volatilityChange)
    {
        var moved = Lanes.MultiplyAdd(volatilityChange, new Floats(spread), spread);
        return (moved + new Floats(away)) / (moved * (moved + new Floats(towards)));
    }
}
