using System.Numerics.Tensors;

namespace StreamRisk.Models.Horizons;

/// <summary>A series with holes, laid out so that sums over the bars that two of them share are dot products.</summary>
internal sealed class GappedSeries
{
    private readonly float[] values, squares, present;

    /// <param name="series">NaN is a hole.</param>
    public GappedSeries(float[] series)
    {
        values = Array.ConvertAll(series, value => float.IsNaN(value) ? 0 : value);
        squares = Array.ConvertAll(values, value => value * value);
        present = Array.ConvertAll(series, value => float.IsNaN(value) ? 0f : 1f);
    }

    /// <summary>1 for a series that has no value.</summary>
    public double MeanSquare => TensorPrimitives.Sum<float>(present) is var count and > 0 ? TensorPrimitives.Sum<float>(squares) / count : 1;

    /// <summary>
    /// The moves over each run of so many bars that begins and ends with a price, over the volatility that independent bars would
    /// give them. Holes within a run do no harm.
    /// </summary>
    /// <param name="holesAreMissed">Whether the return after a hole was divided by the root of the bars that it spans, as after a missed price.</param>
    public static GappedSeries OfSums(float[] returns, int bars, bool holesAreMissed)
    {
        var levels = new double[returns.Length];
        var start = Array.FindIndex(returns, float.IsFinite) - 1;
        var last = start;
        double level = 0, squares = 0;
        for (var bar = 0; bar < returns.Length; bar++)
        {
            if (float.IsNaN(returns[bar]))
            {
                levels[bar] = double.NaN;
                continue;
            }

            var move = returns[bar] * (holesAreMissed ? Math.Sqrt(bar - last) : 1);
            level += move;
            squares += move * move;
            levels[bar] = level;
            last = bar;
        }

        var volatility = Math.Sqrt(bars * squares / (last - start));
        return new([.. levels.Skip(bars).Zip(levels, (after, before) => (float)((after - before) / volatility))]);
    }

    /// <summary>About zero. Null when the two share too few bars.</summary>
    public double? Correlation(GappedSeries other)
    {
        var product = (double)TensorPrimitives.Dot<float>(squares, other.present) * TensorPrimitives.Dot<float>(other.squares, present);
        var enough = TensorPrimitives.Dot<float>(present, other.present) >= LevelledReturns.FewestReturns / 2;
        return enough && product > 0 ? TensorPrimitives.Dot<float>(values, other.values) / Math.Sqrt(product) : null;
    }
}
