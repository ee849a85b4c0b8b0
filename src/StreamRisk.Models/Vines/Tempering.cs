using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Vines;

/// <summary>
/// Moves a sample of independent normals to their posterior under a likelihood, by sequential Monte Carlo (Del Moral, Doucet and Jasra, 2006).
/// The likelihood comes in by powers, because a severe stress would otherwise put all the weight on a few scenarios.
/// </summary>
/// <param name="rows">One for each unknown, changed in place.</param>
/// <param name="logLikelihood">Of each scenario, at the rows as they stand.</param>
internal sealed class Tempering(float[][] rows, Func<float[]> logLikelihood, Rng rng)
{
    private const int MostStages = 30, MovesPerStage = 2, FinalMoves = 6;
    private const double KeptShare = 0.5, TargetAcceptance = 0.35;

    private readonly int count = rows[0].Length;
    private float[] logs = logLikelihood();
    private double stride = 0.8;

    public void Run()
    {
        var left = 1.0;
        for (var stage = 1; left > 0; stage++)
        {
            var rise = left;
            while (stage < MostStages && EffectiveShare(Weights(rise)) < KeptShare)
            {
                rise *= 0.7;
            }

            left -= rise;
            Resample(Weights(rise));
            for (var move = 0; move < (left > 0 ? MovesPerStage : FinalMoves); move++)
            {
                Move(1 - left);
            }
        }
    }

    private static double EffectiveShare(float[] weights) =>
        Math.Pow(TensorPrimitives.Sum<float>(weights), 2) / TensorPrimitives.SumOfSquares<float>(weights) / weights.Length;

    private float[] Weights(double power)
    {
        var most = logs.Max();
        return Array.ConvertAll(logs, log => (float)Math.Exp(power * (log - most)));
    }

    /// <summary>Systematic resampling.</summary>
    private void Resample(float[] weights)
    {
        var (picks, spacing, offset) = (new int[count], Lanes.Sum(weights) / count, rng.NextDouble());
        double reached = weights[0];
        for (int s = 0, source = 0; s < count; picks[s++] = source)
        {
            while (reached < (s + offset) * spacing && source < count - 1)
            {
                reached += weights[++source];
            }
        }

        foreach (var row in rows.Append(logs))
        {
            Array.ConvertAll(picks, pick => row[pick]).CopyTo(row, 0);
        }
    }

    /// <summary>A Metropolis step whose proposal leaves the sample's own Gaussian approximation as it is (Cotter and others, 2013).</summary>
    private void Move(double power)
    {
        var before = Array.ConvertAll(rows, row => row.ToArray());
        var means = Array.ConvertAll(rows, row => TensorPrimitives.Average<float>(row));
        var white = Scores.Rows(rows.Length, count);
        for (var i = 0; i < rows.Length; i++)
        {
            TensorPrimitives.Subtract(rows[i], means[i], white[i]);
        }

        var root = Cholesky.Root(rows.Length, (i, j) => TensorPrimitives.Dot<float>(white[i], white[j]) / count, ridge: 1e-4);
        Cholesky.Whiten(root, white);
        var current = Merits(white, logs, power);
        var noise = new float[count];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var s = 0; s < count; s++)
            {
                noise[s] = (float)rng.NextDouble();
            }

            NormalKernel.Quantile(noise, noise);
            TensorPrimitives.Multiply(noise, (float)stride, noise);
            TensorPrimitives.MultiplyAdd(white[i], (float)Math.Sqrt(1 - stride * stride), noise, white[i]);
            RowKernels.Combine(white, root[i], rows[i]);
            TensorPrimitives.Add(rows[i], means[i], rows[i]);
        }

        var proposedLogs = logLikelihood();
        var proposed = Merits(white, proposedLogs, power);
        var refused = Enumerable.Range(0, count).Where(s => !(Math.Log(rng.NextDouble()) < proposed[s] - current[s])).ToArray();
        foreach (var (row, old) in rows.Zip(before).Append((proposedLogs, logs)))
        {
            Array.ForEach(refused, s => row[s] = old[s]);
        }

        logs = proposedLogs;
        stride = Math.Min(1, stride * Math.Exp(2 * (1 - (double)refused.Length / count - TargetAcceptance)));
    }

    /// <summary>The log of the target's density over that of the Gaussian approximation.</summary>
    private float[] Merits(float[][] white, float[] logLikelihoods, double power)
    {
        var merits = Scores.SquaredLengths(white, count);
        TensorPrimitives.Subtract(merits, Scores.SquaredLengths(rows, count), merits);
        TensorPrimitives.Multiply(merits, 0.5f, merits);
        TensorPrimitives.MultiplyAdd(logLikelihoods, (float)power, merits, merits);
        return merits;
    }
}
