using System.Numerics;
using System.Runtime.CompilerServices;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// A European option's change of value under a small move, with no subtraction of two prices. The price obeys the heat equation in its
/// moneyness and its variance, so the change is Σ V⁽ⁿ⁾ hₙ(y, δ) / n!, with the heat polynomials hₙ₊₁ = y hₙ + n δ hₙ₋₁. Here y is the
/// move in deviations and δ the relative change of the variance. It is used only where the terms left out are below a float's rounding.
/// </summary>
internal readonly struct SmallMoveSeries
{
    private const int Order = 6;

    /// <summary>The greatest y² + |δ| near the money. It shrinks in the tails, where the derivatives grow.</summary>
    private const double Radius = 0.02;

    private readonly Coefficients coefficients;
    private readonly float precision;
    private readonly float convexity;
    private readonly float radius;

    public SmallMoveSeries(ForwardOption option)
    {
        const double FarOut = 12;
        if (option.Deviation == 0)
        {
            return;
        }

        var lognormalDeviation = option.Contract.IsLognormal ? option.Deviation : 0;
        var score = Math.Clamp(option.Score - lognormalDeviation, -FarOut, FarOut);
        var steepness = Math.Abs(score) + lognormalDeviation;
        precision = (float)(1 / option.Deviation);
        convexity = (float)(-0.5 * lognormalDeviation);
        radius = (float)(Radius / Math.Max(1, 0.25 * steepness * steepness));

        // Each derivative follows from the one before, and from a derivative of the normal density, which is a Hermite polynomial.
        var derivative = option.ForwardDelta * option.Deviation * (option.Contract.IsLognormal ? option.Forward : 1);
        var density = option.Discount * option.TimeValueSlope * option.Deviation;
        var densityBefore = 0.0;
        var factorial = 1.0;
        for (var n = 1; n <= Order; n++)
        {
            factorial *= n;
            coefficients[n - 1] = (float)(derivative / factorial);
            derivative = lognormalDeviation * derivative + density;
            (density, densityBefore) = (-score * density - (n - 1) * densityBefore, density);
        }
    }

    /// <summary>Whether typical scenarios are so small that the rounding of a time value would show in them.</summary>
    public bool IsNeeded(MoveRow underlying, MoveRow volatility) => MathF.Pow(underlying.Typical * precision, 2) + 2 * volatility.Typical < radius;

    [MethodImpl(Hot)]
    public bool CoversAll(in ScenarioBlock block)
    {
        var moves = block.Moves;
        var volatilityChanges = block.VolatilityChanges;
        for (var i = 0; i < moves.Length; i++)
        {
            if (!Vector.EqualsAll(Covers(moves[i], volatilityChanges[i], out _, out _), Vector<int>.AllBitsSet))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces the result of each scenario that it covers.</summary>
    [MethodImpl(Hot)]
    public void Overwrite(in ScenarioBlock block, float offset, Span<Floats> results)
    {
        var moves = block.Moves;
        var volatilityChanges = block.VolatilityChanges;
        for (var i = 0; i < results.Length; i++)
        {
            var isCovered = Covers(moves[i], volatilityChanges[i], out var y, out var variance);
            var h2 = Vector.FusedMultiplyAdd(y, y, variance);
            var h3 = y * Vector.FusedMultiplyAdd(variance, new Floats(2), h2);
            var h4 = Vector.FusedMultiplyAdd(y, h3, variance * 3 * h2);
            var h5 = Vector.FusedMultiplyAdd(y, h4, variance * 4 * h3);
            var h6 = Vector.FusedMultiplyAdd(y, h5, variance * 5 * h4);
            var sum = MultiplyAdd(h2, new Floats(coefficients[1]), offset);
            sum = Vector.FusedMultiplyAdd(h3, new Floats(coefficients[2]), sum);
            sum = Vector.FusedMultiplyAdd(h4, new Floats(coefficients[3]), sum);
            sum = Vector.FusedMultiplyAdd(h5, new Floats(coefficients[4]), sum);
            sum = Vector.FusedMultiplyAdd(h6, new Floats(coefficients[5]), sum);
            results[i] = Vector.ConditionalSelect(isCovered, Vector.FusedMultiplyAdd(y, new Floats(coefficients[0]), sum), results[i]);
        }
    }

    [MethodImpl(Inline)]
    private Vector<int> Covers(Floats move, Floats volatilityChange, out Floats y, out Floats variance)
    {
        variance = volatilityChange * (volatilityChange + 2);
        y = Vector.FusedMultiplyAdd(move, new Floats(precision), variance * convexity);
        return Vector.LessThan(Vector.FusedMultiplyAdd(y, y, Vector.Abs(variance)), new Floats(radius));
    }

    [InlineArray(Order)]
    private struct Coefficients
    {
        private float first;
    }
}
