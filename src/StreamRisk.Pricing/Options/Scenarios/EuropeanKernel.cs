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
    private readonly SmallMoveSeries series;
    private readonly TimeValueKernel timeValue;
    private readonly bool hasTimeValue;
    private readonly bool hasSmallMoves;
    private readonly float offset;
    private readonly float offsetLessTimeValue;

    // The discounted payoff on the forward: its change for a change of 1, how far out of the money it starts, and the most it can lose.
    private readonly float payoffSlope;
    private readonly float shortfall;
    private readonly float leastChange;

    // Black's time value is in units of the lesser of the forward and the strike, and Bachelier's in units of 1. Both are discounted.
    private readonly float forward;
    private readonly float strike;
    private readonly float forwardSlope;

    /// <param name="offset">The result of a scenario with no move.</param>
    public EuropeanKernel(ForwardOption option, MoveRow underlying, MoveRow volatility, double offset)
    {
        var contract = option.Contract;
        var unit = option.Discount * (contract.IsLognormal ? option.Forward : 1);
        var payoff = option.Discount * contract.Sign * (option.Forward - contract.Strike);
        series = new SmallMoveSeries(option);
        timeValue = new TimeValueKernel(option, volatility.Highest);
        hasTimeValue = option.Deviation > TimeValueKernel.LeastDeviation;
        hasSmallMoves = series.IsNeeded(underlying, volatility);
        this.offset = (float)offset;
        offsetLessTimeValue = (float)(offset - option.Discount * option.TimeValue);
        payoffSlope = (float)(contract.Sign * unit);
        shortfall = (float)Math.Min(payoff, 0);
        leastChange = (float)-Math.Max(payoff, 0);
        forward = (float)unit;
        strike = (float)(contract.IsLognormal ? option.Discount * contract.Strike : unit);
        forwardSlope = contract.IsLognormal ? forward : 0;
    }

    public void Write(in ScenarioBlock block, Span<Floats> into)
    {
        if (!hasTimeValue)
        {
            WriteIntrinsic(block.Changes, into);
            return;
        }

        if (!hasSmallMoves || !series.CoversAll(block))
        {
            timeValue.Write(block, into);
            AddIntrinsic(block, into);
        }

        if (hasSmallMoves)
        {
            series.Overwrite(block, offset, into);
        }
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
    private void AddIntrinsic(in ScenarioBlock block, Span<Floats> timeValues)
    {
        var changes = block.Changes[..timeValues.Length];
        var volatilityChanges = block.VolatilityChanges[..timeValues.Length];
        for (var i = 0; i < timeValues.Length; i++)
        {
            var unit = Vector.MinNative(MultiplyAdd(changes[i], new Floats(forwardSlope), forward), new Floats(strike));
            var result = MultiplyAdd(timeValues[i], unit, offsetLessTimeValue) + IntrinsicChange(changes[i]);
            var isUnmoved = Vector.Equals(changes[i] | volatilityChanges[i], Floats.Zero);
            timeValues[i] = Vector.ConditionalSelect(isUnmoved, new Floats(offset), result);
        }
    }

    [MethodImpl(Inline)]
    private Floats IntrinsicChange(Floats change) => Vector.MaxNative(MultiplyAdd(change, new Floats(payoffSlope), shortfall), new Floats(leastChange));
}
