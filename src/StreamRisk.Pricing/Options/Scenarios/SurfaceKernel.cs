using System.Numerics;
using System.Runtime.CompilerServices;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>Adds the change of the premium on a <see cref="PremiumSurface"/>, and exercises the scenarios that lie beyond its boundary.</summary>
/// <param name="centralPremium">In money.</param>
internal readonly ref struct SurfaceKernel(
    PremiumSurface surface, EquivalentPut equivalent, double centralPremium, VolatilityRange range, ExerciseGain exercise) : IPremiumKernel
{
    private readonly PremiumSurface surface = surface;
    private readonly float aboveCeiling = (float)(equivalent.Moneyness - equivalent.Put.Ceiling);
    private readonly float slope = (float)equivalent.Slope;
    private readonly float sizeSlope = (float)equivalent.SizeSlope;
    private readonly float premium = (float)centralPremium;
    private readonly float leastVolatilityChange = MathF.Exp(range.Lowest) - 1;
    private readonly float greatestVolatilityChange = MathF.Exp(range.Highest) - 1;

    [MethodImpl(Hot)]
    public void Apply(in ScenarioBlock block, scoped Span<Floats> results)
    {
        Span<Floats> volatilityMoves = stackalloc Floats[results.Length];
        Span<Floats> steps = stackalloc Floats[results.Length];
        Span<Floats> logs = stackalloc Floats[results.Length];
        Locate(block, volatilityMoves, steps);
        logs.Clear();
        for (var row = surface.Depths.Length - 1; row >= 0; row--)
        {
            AddRow(surface.Logs[(row * PremiumSurface.PositionTerms)..], volatilityMoves, steps, logs);
        }

        Settle(block, steps, logs, results);
    }

    /// <summary>One step of Horner's rule in the volatility's move, whose coefficient is a polynomial in the position.</summary>
    [MethodImpl(Hot)]
    private static void AddRow(ReadOnlySpan<float> c, ReadOnlySpan<Floats> volatilityMoves, ReadOnlySpan<Floats> steps, Span<Floats> logs)
    {
        Floats c0 = new(c[0]), c1 = new(c[1]), c2 = new(c[2]), c3 = new(c[3]), c4 = new(c[4]);
        Floats c5 = new(c[5]), c6 = new(c[6]), c7 = new(c[7]), c8 = new(c[8]), c9 = new(c[9]);
        for (var i = 0; i < logs.Length; i++)
        {
            var x = steps[i];
            var sum = Vector.FusedMultiplyAdd(x, c9, c8);
            sum = Vector.FusedMultiplyAdd(sum, x, c7);
            sum = Vector.FusedMultiplyAdd(sum, x, c6);
            sum = Vector.FusedMultiplyAdd(sum, x, c5);
            sum = Vector.FusedMultiplyAdd(sum, x, c4);
            sum = Vector.FusedMultiplyAdd(sum, x, c3);
            sum = Vector.FusedMultiplyAdd(sum, x, c2);
            sum = Vector.FusedMultiplyAdd(sum, x, c1);
            logs[i] = Vector.FusedMultiplyAdd(sum, x, Vector.FusedMultiplyAdd(logs[i], volatilityMoves[i], c0));
        }
    }

    /// <summary>Writes each scenario's position less the centre, as a sum of changes, so that a small move keeps its digits.</summary>
    [MethodImpl(Hot)]
    private void Locate(in ScenarioBlock block, Span<Floats> volatilityMoves, Span<Floats> steps)
    {
        var scale = surface.Scale;
        var depths = surface.Depths;
        var unmoved = scale.InverseWidth(Floats.Zero);
        var start = (float)(surface.Position - surface.Centre);
        var lowest = (float)-surface.Centre;
        var highest = (float)(surface.Farthest - surface.Centre);
        for (var i = 0; i < steps.Length; i++)
        {
            var volatilityMove = Clamp(block.VolatilityMoves[i], range.Lowest, range.Highest);
            var step = new Floats(depths[^1]);
            for (var power = depths.Length - 2; power >= 0; power--)
            {
                step = MultiplyAdd(step, volatilityMove, depths[power]);
            }

            var inverse = scale.InverseWidth(Clamp(block.VolatilityChanges[i], leastVolatilityChange, greatestVolatilityChange));
            step += Vector.FusedMultiplyAdd(block.Moves[i] * slope, inverse, MultiplyAdd(inverse - unmoved, new Floats(aboveCeiling), start));
            volatilityMoves[i] = volatilityMove;
            steps[i] = Clamp(step, lowest, highest);
        }
    }

    [MethodImpl(Hot)]
    private void Settle(in ScenarioBlock block, ReadOnlySpan<Floats> steps, ReadOnlySpan<Floats> logs, Span<Floats> results)
    {
        var boundary = new Floats((float)-surface.Centre);
        for (var i = 0; i < results.Length; i++)
        {
            var growth = ExpM1(Vector.FusedMultiplyAdd(block.Moves[i], new Floats(sizeSlope), logs[i]));
            var held = Vector.FusedMultiplyAdd(growth, new Floats(premium), results[i]);
            var exercised = exercise.At(block.Changes[i]);
            results[i] = Vector.ConditionalSelect(Vector.GreaterThan(steps[i], boundary), Vector.MaxNative(held, exercised), exercised);
        }
    }
}
