using System.Numerics.Tensors;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Horizons;

/// <summary>Gives the returns that follow from one bar's shocks, and moves each path's variance on.</summary>
internal delegate void PathStep(ReadOnlySpan<float> shocks, Span<float> variances, Span<float> moves);

/// <summary>
/// Builds paths from one bar's joint shocks: each later bar takes the same shocks in another order. The order is the same
/// for every symbol, so that their dependence is kept, and on every bar, so that the forecast does not jitter.
/// </summary>
internal sealed class PathSimulator(int count, ulong seed)
{
    private readonly List<int[]> orders = [];
    private readonly float[] shuffled = new float[count], returns = new float[count];

    /// <summary>Each path's variance. The caller sets it before <see cref="Run"/>.</summary>
    public float[] Variances { get; } = new float[count];

    public void Run(ReadOnlySpan<float> shocks, PathStep step, Horizon horizon, int symbol, Span<float> total)
    {
        step(shocks, Variances, total);
        TensorPrimitives.Multiply(total, horizon.Factor(symbol, 0), total);
        for (var bar = 1; bar < horizon.Bars; bar++)
        {
            var order = Order(bar);
            for (var path = 0; path < count; path++)
            {
                shuffled[path] = shocks[order[path]];
            }

            step(shuffled, Variances, returns);
            TensorPrimitives.MultiplyAdd(returns, horizon.Factor(symbol, bar), total, total);
        }
    }

    /// <summary>A window's mean is mostly noise, and its error would grow with the horizon faster than the risk: only the first bar keeps it.</summary>
    public static void DropLaterMeans(float mean, Horizon horizon, int symbol, Span<float> total) =>
        TensorPrimitives.Subtract(total, mean * Enumerable.Range(1, horizon.Bars - 1).Sum(bar => horizon.Factor(symbol, bar)), total);

    private int[] Order(int bar)
    {
        while (orders.Count < bar)
        {
            var random = new Rng(Rng.Derive(seed, orders.Count));
            var order = new int[count];
            for (var i = 0; i < count; i++)
            {
                var j = random.Next(i + 1);
                order[i] = order[j];
                order[j] = i;
            }

            orders.Add(order);
        }

        return orders[bar - 1];
    }
}
