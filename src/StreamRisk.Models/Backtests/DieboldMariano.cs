using System.Numerics.Tensors;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Backtests;

/// <summary>Do two models have the same expected loss? Two-sided, with a Newey–West variance (Diebold and Mariano, 1995).</summary>
internal static class DieboldMariano
{
    /// <summary>
    /// Takes the first model's loss less the second's on each bar, so a negative statistic favours the first. Bars with
    /// an undefined loss are left out. Null when the differences do not vary, unless they are all zero.
    /// </summary>
    public static TestStatistic? Test(IEnumerable<double> lossDifferences)
    {
        var differences = lossDifferences.Where(double.IsFinite).ToArray();
        var count = differences.Length;
        if (count < 2)
        {
            return null;
        }

        var mean = differences.Average();
        TensorPrimitives.Subtract<double>(differences, mean, differences);
        var lags = Math.Min((int)(4 * Math.Pow(count / 100.0, 2.0 / 9)), count - 1);
        var sum = TensorPrimitives.SumOfSquares<double>(differences);
        for (var lag = 1; lag <= lags; lag++)
        {
            sum += 2 * (1 - lag / (lags + 1.0)) * TensorPrimitives.Dot<double>(differences.AsSpan(lag), differences.AsSpan(0, count - lag));
        }

        var error = Math.Sqrt(sum) / count;
        if (error > 1e-12 * Math.Abs(mean))
        {
            return new(mean / error, 2 * Normal.Cdf(-Math.Abs(mean / error)));
        }

        return mean == 0 ? new(0, 1) : null;
    }
}
