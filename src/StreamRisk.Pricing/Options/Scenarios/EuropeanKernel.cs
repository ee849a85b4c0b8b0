using System.Numerics;
using System.Runtime.CompilerServices;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// The change of a European option's value in each scenario, by its closed form. The changes of its intrinsic value and of its time
/// value are found apart, so that rounding is in proportion to the time value and never to the underlying. For the smallest moves
/// even that is too much, and <see cref="SmallMoveSeries"/> takes over.
/// </summary>
internal readonly struct EuropeanKernel
{
    /// <summary>Beyond this score a time value is below 1e-22 of the strike.</summary>
    private const float FarOut = 10;
    private const float LeastDeviation = 1e-18f;

    private readonly SmallMoveSeries series;
    private readonly float moneyness;
    private readonly float deviation;
    private readonly float offset;
    private readonly float offsetLessTimeValue;

    // The discounted payoff on the forward: its change for a change of 1, and how far out of the money and in the money it starts.
    private readonly float payoffSlope;
    private readonly float shortfall;
    private readonly float intrinsic;

    // Black's time value is in units of the lesser of the forward and the strike, and his two scores lie a deviation apart. Bachelier's
    // has the unit 1, and one score.
    private readonly float forward;
    private readonly float strike;
    private readonly float lognormal;

    /// <param name="offset">The result of a scenario with no move.</param>
    public EuropeanKernel(ForwardOption option, double offset)
    {
        var contract = option.Contract;
        var unit = option.Discount * (contract.IsLognormal ? option.Forward : 1);
        var payoff = option.Discount * contract.Sign * (option.Forward - contract.Strike);
        series = new SmallMoveSeries(option);
        moneyness = (float)option.Moneyness;
        deviation = (float)option.Deviation;
        this.offset = (float)offset;
        offsetLessTimeValue = (float)(offset - option.Discount * option.TimeValue);
        payoffSlope = (float)(contract.Sign * unit);
        shortfall = (float)Math.Min(payoff, 0);
        intrinsic = (float)Math.Max(payoff, 0);
        forward = (float)unit;
        strike = (float)(contract.IsLognormal ? option.Discount * contract.Strike : unit);
        lognormal = contract.IsLognormal ? 1 : 0;
    }

    public void Write(in ScenarioBlock block, Span<Floats> into)
    {
        if (deviation <= LeastDeviation)
        {
            WriteIntrinsic(block.Changes, into);
            return;
        }

        if (!series.CoversAll(block))
        {
            WriteTimeValues(block, into);
            AddIntrinsic(block.Changes, into);
        }

        series.Overwrite(block, offset, into);
    }

    [MethodImpl(Hot)]
    private void WriteIntrinsic(ReadOnlySpan<Floats> changes, Span<Floats> into)
    {
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = IntrinsicChange(changes[i]) + offset;
        }
    }

    [MethodImpl(Hot)]
    private void AddIntrinsic(ReadOnlySpan<Floats> changes, Span<Floats> timeValues)
    {
        for (var i = 0; i < timeValues.Length; i++)
        {
            var unit = Vector.MinNative(MultiplyAdd(changes[i], new Floats(forward * lognormal), forward), new Floats(strike));
            timeValues[i] = MultiplyAdd(timeValues[i], unit, offsetLessTimeValue) + IntrinsicChange(changes[i]);
        }
    }

    [MethodImpl(Inline)]
    private Floats IntrinsicChange(Floats change) => Vector.MaxNative(MultiplyAdd(change, new Floats(payoffSlope), shortfall), new Floats(-intrinsic));

    /// <summary>In three passes, as one long chain of dependent steps would leave the processor idle.</summary>
    [MethodImpl(Hot)]
    private void WriteTimeValues(in ScenarioBlock block, Span<Floats> into)
    {
        Span<Floats> scores = stackalloc Floats[into.Length];
        Span<Floats> deviations = stackalloc Floats[into.Length];
        var moves = block.Moves;
        var volatilityChanges = block.VolatilityChanges;
        for (var i = 0; i < into.Length; i++)
        {
            var moved = Vector.MaxNative(MultiplyAdd(volatilityChanges[i], new Floats(deviation), deviation), new Floats(LeastDeviation));
            deviations[i] = moved;
            scores[i] = Clamp(Vector.Abs(moves[i] + moneyness) / moved - moved * (0.5f * lognormal), -FarOut, FarOut);
        }

        for (var i = 0; i < into.Length; i++)
        {
            into[i] = Exp(scores[i] * scores[i] * -0.5f);
        }

        var coefficients = MillsRatio.Coefficients.AsSpan(0, MillsRatio.Terms);
        for (var i = 0; i < into.Length; i++)
        {
            // Where the nearer score is well below zero it is reflected, by Φ(−z) = 1 − Φ(z).
            var score = scores[i];
            var isReflected = Vector.LessThan(score, new Floats(MillsRatio.Lowest));
            var reflection = Vector.ConditionalSelect(isReflected, score + score, Floats.Zero);
            var gap = deviations[i] + reflection;
            var fall = MillsRatio.Fall(coefficients, score - reflection, gap * lognormal, out var ratio) * gap;
            var value = into[i] * (fall - Vector.ConditionalSelect(isReflected, ratio + ratio, Floats.Zero));
            into[i] = value + Vector.ConditionalSelect(isReflected, Floats.One, Floats.Zero);
        }
    }
}
