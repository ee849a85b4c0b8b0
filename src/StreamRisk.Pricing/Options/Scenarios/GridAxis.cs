using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>Nodes over a range of moves, evenly spaced in x / √(x² + c²), and so closest around no move, where most scenarios lie.</summary>
internal readonly struct GridAxis
{
    private readonly double knee;
    private readonly double first;
    private readonly double spacing;
    private readonly int count;

    public GridAxis(double lowest, double highest, int count)
    {
        this.count = count;
        knee = 0.5 * (highest - lowest);
        first = Squeeze(lowest);
        spacing = (Squeeze(highest) - first) / (count - 1);
    }

    public double Node(int index)
    {
        var squeezed = first + index * spacing;
        return count > 1 ? knee * squeezed / Math.Sqrt(1 - squeezed * squeezed) : 0;
    }

    /// <summary>The first of the four nodes around a move, and the move's place, counted from the second.</summary>
    [MethodImpl(Lanes.Inline)]
    public int Stencil(double move, out double place)
    {
        var position = Math.Clamp((Squeeze(move) - first) / spacing, 0, count - 1);
        var second = Math.Clamp((int)position, 1, count - 3);
        place = position - second;
        return second - 1;
    }

    [MethodImpl(Lanes.Inline)]
    private double Squeeze(double move) => move / Math.Sqrt(move * move + knee * knee);
}
