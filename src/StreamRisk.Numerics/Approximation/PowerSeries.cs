namespace StreamRisk.Numerics.Approximation;

/// <summary>Polynomials as their coefficients, the constant first.</summary>
internal static class PowerSeries
{
    /// <summary>Fills <paramref name="nodes"/> with the Chebyshev nodes of an interval, in rising order.</summary>
    public static void ChebyshevNodes(double low, double high, Span<double> nodes)
    {
        for (var k = 0; k < nodes.Length; k++)
        {
            nodes[k] = low + (high - low) * 0.5 * (1 - Math.Cos(Math.PI * (k + 0.5) / nodes.Length));
        }
    }

    /// <summary>The polynomial through a function at the Chebyshev nodes of [−1, 1].</summary>
    public static double[] Approximating(Func<double, double> function, int terms)
    {
        var nodes = new double[terms];
        ChebyshevNodes(-1, 1, nodes);
        var values = Array.ConvertAll(nodes, node => function(node));
        Interpolate(nodes, values);
        return values;
    }

    /// <summary>Replaces the values at some nodes with the polynomial through them (Björck and Pereyra, 1970).</summary>
    public static void Interpolate(ReadOnlySpan<double> nodes, Span<double> values)
    {
        for (var order = 1; order < nodes.Length; order++)
        {
            for (var k = nodes.Length - 1; k >= order; k--)
            {
                values[k] = (values[k] - values[k - 1]) / (nodes[k] - nodes[k - order]);
            }
        }

        for (var order = nodes.Length - 2; order >= 0; order--)
        {
            for (var k = order; k < nodes.Length - 1; k++)
            {
                values[k] -= nodes[order] * values[k + 1];
            }
        }
    }

    /// <summary>The cubic through four values at −1, 0, 1 and 2.</summary>
    public static double Cubic(double before, double start, double end, double after, double at)
    {
        var bend = (2 - at) * (before - 2 * start + end) + (1 + at) * (start - 2 * end + after);
        return start + at * (end - start - (1 - at) * bend * (1.0 / 6));
    }
}
