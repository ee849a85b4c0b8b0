using System.Numerics.Tensors;

namespace StreamRisk.Inference.Diagnostics;

/// <summary>The second moments of chains of equal length, held one after another, and what follows from them (Vehtari et al., 2021).</summary>
internal sealed class Chains
{
    private readonly double[] centred;
    private readonly int count, length;
    private readonly double within, total;

    public Chains(ReadOnlySpan<double> draws, int chains)
    {
        (count, length, centred) = (chains, draws.Length / chains, new double[draws.Length]);
        var means = new double[count];
        for (var chain = 0; chain < count; chain++)
        {
            var own = draws.Slice(chain * length, length);
            means[chain] = TensorPrimitives.Sum(own) / length;
            TensorPrimitives.Subtract(own, means[chain], centred.AsSpan(chain * length, length));
        }

        within = Autocovariance(0) * length / (length - 1);
        total = Autocovariance(0) + (count > 1 ? Moments.Variance(means) : 0);
    }

    /// <summary>NaN when no chain moved and all agree; infinite when none moved and they differ.</summary>
    public double Rhat => Math.Sqrt(total / within);

    /// <summary>The mean over the chains.</summary>
    public double Autocorrelation(int lag) => Autocovariance(lag) / Autocovariance(0);

    /// <summary>The effective sample size by Geyer's initial monotone sequence. Chains that never moved are worth one draw.</summary>
    public double Ess()
    {
        if (!(within > 0))
        {
            return 1;
        }

        var (sum, ceiling, even, pair) = (0.0, double.PositiveInfinity, 1.0, 1 + Correlation(1));
        for (var lag = 2; lag - 2 < length - 5 && pair > 0; lag += 2)
        {
            ceiling = Math.Min(ceiling, pair);
            sum += ceiling;
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        var time = 2 * sum - 1 + (even > 0 || pair >= 0 ? even : 0);
        return centred.Length / Math.Max(time, 1 / Math.Log10(centred.Length));
    }

    private double Correlation(int lag) => 1 - (within - Autocovariance(lag)) / total;

    private double Autocovariance(int lag)
    {
        var sum = 0.0;
        for (var start = 0; start < centred.Length && lag < length; start += length)
        {
            sum += TensorPrimitives.Dot<double>(centred.AsSpan(start, length - lag), centred.AsSpan(start + lag, length - lag));
        }

        return sum / centred.Length;
    }
}
