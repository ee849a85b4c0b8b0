using System.Numerics.Tensors;
using StreamRisk.Models.Series;

namespace StreamRisk.Models.Horizons;

/// <summary>
/// The window's returns by symbol, about their mean and of unit variance, with the wild bars scaled down so that they do not outvote
/// the calm ones. All symbols of a bar share that scale, or else a hedge would cease to cancel.
/// </summary>
internal static class LevelledReturns
{
    /// <summary>A symbol with fewer returns, or one that never moved, is left with none.</summary>
    public const int FewestReturns = 100;

    // It bounds the cost of a bar.
    private const int MostBars = 2000;

    private static readonly double Decay = Math.Pow(0.5, 1.0 / 20);

    /// <summary>By symbol and bar, with NaN where there is no return.</summary>
    public static float[][] Of(ReturnWindow window)
    {
        var bars = window.Last(MostBars);
        float[][] series = [.. window.Latest.Select((_, symbol) => Standardised(Array.ConvertAll(bars, bar => bar[symbol])))];
        var scales = InverseVolatilities(series, bars.Length);
        foreach (var returns in series)
        {
            TensorPrimitives.Multiply<float>(returns, scales, returns);
        }

        return series;
    }

    private static float[] Standardised(double[] returns)
    {
        var known = Array.FindAll(returns, double.IsFinite);
        var deviation = known.Length >= FewestReturns ? TensorPrimitives.StdDev<double>(known) : 0;
        var mean = deviation > 0 ? TensorPrimitives.Average<double>(known) : double.NaN;
        return Array.ConvertAll(returns, value => (float)((value - mean) / deviation));
    }

    private static float[] InverseVolatilities(float[][] series, int bars)
    {
        var squares = new double[bars];
        var counts = new int[bars];
        foreach (var returns in series)
        {
            for (var bar = 0; bar < bars; bar++)
            {
                if (!float.IsNaN(returns[bar]))
                {
                    squares[bar] += returns[bar] * returns[bar];
                    counts[bar]++;
                }
            }
        }

        var scales = new float[bars];
        double variance = 1;
        for (var bar = 0; bar < bars; bar++)
        {
            variance = counts[bar] > 0 ? Decay * variance + (1 - Decay) * squares[bar] / counts[bar] : variance;
            scales[bar] = (float)(1 / Math.Sqrt(variance));
        }

        return scales;
    }
}
