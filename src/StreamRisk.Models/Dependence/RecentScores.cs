using System.Numerics.Tensors;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Dependence;

/// <summary>Normal scores from a t copula with a <see cref="RecentCorrelation"/>, to add to those of a vine.</summary>
internal sealed class RecentScores
{
    // Correlating costs the square of the columns for each point. Beyond so many, a few points are used over and over, with alternate signs.
    private const int MostForAllPoints = 64, FewPoints = 2048;

    // The sum of two independent draws has lighter joint tails than either, so this one's are heavier than the vine's.
    private const double TailFactor = 2.0 / 3, LeastNu = 3;

    private readonly CorrelatedShocks correlated;
    private readonly float[][] rows;
    private readonly float[] scaleScores;
    private (StudentTKernel Kernel, float[] Scales)? tails;

    public RecentScores(int columns, int count, ulong seed)
    {
        var points = columns > MostForAllPoints ? Math.Min(count, FewPoints) : count;

        // The vine has the first dimensions of the same points. Taking the next ones keeps the sum of the two even.
        var vineDimensions = ScenarioPoints.Dimensions(columns);
        var independent = Sobol.NormalScores(vineDimensions + 1 + columns, points, points == count ? seed : Rng.Derive(seed, points))[vineDimensions..];
        scaleScores = independent[0];
        correlated = new(independent[1..]);
        rows = Array.ConvertAll(independent[1..], _ => new float[points]);
    }

    /// <summary>Each row stays standard normal, and each correlation moves by its share toward the recent one.</summary>
    public void Blend(RecentCorrelation recent, float[][] scores)
    {
        correlated.Draw(recent.Between, rows);
        if (recent.Nu is { } nu)
        {
            Thicken(Math.Max(TailFactor * nu, LeastNu));
        }

        foreach (var (score, row) in scores.Zip(rows))
        {
            TensorPrimitives.Multiply(score, (float)Math.Sqrt(1 - recent.Share), score);
            for (var start = 0; start < score.Length; start += row.Length)
            {
                var part = score.AsSpan(start, Math.Min(row.Length, score.Length - start));
                var sign = start / row.Length % 2 == 0 ? 1 : -1;
                TensorPrimitives.MultiplyAdd(row.AsSpan(0, part.Length), sign * (float)Math.Sqrt(recent.Share), part, part);
            }
        }
    }

    /// <summary>From a Gaussian copula to a t copula.</summary>
    private void Thicken(double nu)
    {
        if (tails?.Kernel.Nu != nu)
        {
            tails = (new(nu), StudentScales.Of(nu, scaleScores, new float[scaleScores.Length], known: 0));
        }

        foreach (var row in rows)
        {
            TensorPrimitives.Multiply<float>(row, tails.Value.Scales, row);
            tails.Value.Kernel.ToNormal(row, row);
        }
    }
}
