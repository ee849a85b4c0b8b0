using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using StreamRisk.Numerics.Optimisation;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Inference.Hamiltonian;

/// <summary>Why a trajectory stopped growing. <see cref="Open"/> means that it has not, or that it met the limit on its depth.</summary>
internal enum TrajectoryEnd { Open, UTurn, Divergence }

internal readonly record struct Transition(TrajectoryEnd End, double Acceptance, int Steps);

/// <summary>One chain of the No-U-Turn sampler (Hoffman and Gelman, 2014), with multinomial choice of the next point (Betancourt, 2017).</summary>
internal sealed class NutsChain(IObjective density, int size, Rng random)
{
    private const int MaxDepth = 8;
    private const double DivergentError = 1000;
    private Metric metric = null!;
    private Point current;
    private double startEnergy, acceptance;
    private int steps;

    public double this[int parameter] => Metric.Element(ref current.Position, parameter);

    /// <summary>Starts from a draw that is wider than the metric, so that R-hat has something to detect.</summary>
    public void Start(Metric first)
    {
        const double Overdispersion = 1.5, WorstFall = 30;
        metric = first;
        Evaluate(ref current);
        var (middle, offset) = (current, Momentum());
        for (var spread = Overdispersion; spread > 1e-3; spread /= 2)
        {
            current.White = offset * spread;
            Evaluate(ref current);
            if (current.LogDensity > middle.LogDensity - WorstFall)
            {
                return;
            }
        }

        current = middle;
    }

    public void Use(Metric next)
    {
        (metric, current.White) = (next, next.White(current.Position));
        Evaluate(ref current);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Transition Move(double stepSize)
    {
        var momentum = Momentum();
        (startEnergy, acceptance, steps) = (Vector512.Dot(momentum, momentum) / 2 - current.LogDensity, 0, 0);
        Point forward = current, backward = current;
        var whole = new Tree { Near = momentum, Far = momentum, Sum = momentum, Weight = 1 };
        var (end, facingForward) = (TrajectoryEnd.Open, true);
        for (var depth = 0; depth < MaxDepth && end == TrajectoryEnd.Open; depth++)
        {
            if (random.NextDouble() < 0.5)
            {
                (whole.Near, whole.Far, facingForward) = (whole.Far, whole.Near, !facingForward);
            }

            momentum = whole.Far;
            end = Grow(depth, ref facingForward ? ref forward : ref backward, ref momentum, facingForward ? stepSize : -stepSize, out var added);
            if (end == TrajectoryEnd.Open)
            {
                // Favouring the new half carries the chain further than a uniform choice would.
                if (random.NextDouble() * whole.Weight < added.Weight)
                {
                    current = added.Chosen;
                }

                end = Join(ref whole, added);
            }
        }

        return new(end, acceptance / steps, steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TrajectoryEnd Join(ref Tree tree, in Tree next)
    {
        // The two checks across the seam catch a turn that a full orbit would hide from the first.
        var turned = Turned(tree.Sum + next.Sum, tree.Near, next.Far)
            || Turned(tree.Sum + next.Near, tree.Near, next.Near)
            || Turned(tree.Far + next.Sum, tree.Far, next.Far);
        (tree.Far, tree.Sum, tree.Weight) = (next.Far, tree.Sum + next.Sum, tree.Weight + next.Weight);
        return turned ? TrajectoryEnd.UTurn : TrajectoryEnd.Open;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Turned(Vector512<double> sum, Vector512<double> first, Vector512<double> last) =>
        Vector512.Dot(sum, first) <= 0 || Vector512.Dot(sum, last) <= 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private TrajectoryEnd Grow(int depth, ref Point edge, ref Vector512<double> momentum, double step, out Tree tree)
    {
        if (depth == 0)
        {
            return Leapfrog(ref edge, ref momentum, step, out tree);
        }

        var end = Grow(depth - 1, ref edge, ref momentum, step, out tree);
        if (end != TrajectoryEnd.Open)
        {
            return end;
        }

        end = Grow(depth - 1, ref edge, ref momentum, step, out var second);
        if (end != TrajectoryEnd.Open)
        {
            return end;
        }

        if (random.NextDouble() * (tree.Weight + second.Weight) < second.Weight)
        {
            tree.Chosen = second.Chosen;
        }

        return Join(ref tree, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private TrajectoryEnd Leapfrog(ref Point edge, ref Vector512<double> momentum, double step, out Tree leaf)
    {
        momentum += edge.Force * (step / 2);
        edge.White += momentum * step;
        Evaluate(ref edge);
        momentum += edge.Force * (step / 2);
        var error = Vector512.Dot(momentum, momentum) / 2 - edge.LogDensity - startEnergy;

        // The floor keeps the sums of weights finite when a chain starts far out in a tail.
        leaf.Weight = error < DivergentError ? Math.Exp(error > -300 ? -error : 300) : 0;
        leaf.Near = leaf.Far = leaf.Sum = momentum;
        leaf.Chosen = edge;
        acceptance += leaf.Weight < 1 ? leaf.Weight : 1;
        steps++;
        return error < DivergentError ? TrajectoryEnd.Open : TrajectoryEnd.Divergence;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Evaluate(ref Point point)
    {
        var gradient = Vector512<double>.Zero;
        point.Position = metric.Position(point.White);
        var value = density.Evaluate(
            MemoryMarshal.CreateSpan(ref Metric.Element(ref point.Position, 0), size), MemoryMarshal.CreateSpan(ref Metric.Element(ref gradient, 0), size));
        point.Force = metric.Force(point.White, gradient, out var logJacobian);
        point.LogDensity = double.IsFinite(value) ? value + logJacobian : double.NegativeInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Vector512<double> Momentum()
    {
        var momentum = Vector512<double>.Zero;
        for (var i = 0; i < size; i += 2)
        {
            // Both normals of the polar method: one logarithm serves two coordinates.
            double x, y, square;
            do
            {
                (x, y) = (2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);
                square = x * x + y * y;
            }
            while (square >= 1);

            var factor = Math.Sqrt(-2 * Math.Log(square) / square);
            Metric.Element(ref momentum, i) = x * factor;
            Metric.Element(ref momentum, i + 1) = i + 1 < size ? y * factor : 0;
        }

        return momentum;
    }

    private struct Point
    {
        public Vector512<double> White, Position, Force;
        public double LogDensity;
    }

    /// <summary>A stretch of trajectory: the momenta at its two ends and their sum over it, its total weight, and a point drawn from it.</summary>
    private struct Tree
    {
        public Vector512<double> Near, Far, Sum;
        public Point Chosen;
        public double Weight;
    }
}
