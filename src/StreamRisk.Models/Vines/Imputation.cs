using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Vines;

/// <summary>
/// Fills gaps in rows of normal scores by chained regressions with noise. Fitting each edge on its complete rows instead would
/// leave the higher trees with only the history that all their symbols share, and correlations that no one matrix has.
/// </summary>
internal static class Imputation
{
    private const int Sweeps = 5, MostComponents = 24, MostPeers = 8;

    public static void Complete(float[][] rows, CancellationToken cancellation)
    {
        var observed = rows.Select(row => Array.ConvertAll(row, score => float.IsNaN(score) ? 0f : 1f)).ToArray();
        var order = Enumerable.Range(0, rows.Length).OrderByDescending(i => observed[i].Sum()).ToArray();
        var gapped = order.Where(i => observed[i].Contains(0)).ToArray();
        if (gapped.Length == 0)
        {
            return;
        }

        var (components, rng) = (ComponentWeights.Of(Array.ConvertAll(rows, ZeroFilled), gapped.Max(i => Components(observed[i]))), new Rng(0));

        // The first sweep may use only the rows that are already complete. The later ones let each row learn from all the others.
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var i in gapped)
            {
                cancellation.ThrowIfCancellationRequested();
                var peers = (sweep == 0 ? order.TakeWhile(other => other != i) : order.Where(other => other != i)).ToArray();
                var blends = components.Take(Components(observed[i])).Select(weights => Array.ConvertAll(peers, peer => weights[peer]));
                Fill(rows[i], observed[i], Array.ConvertAll(peers, peer => rows[peer]), blends, rng);
            }
        }

        foreach (var i in gapped)
        {
            rows[i] = Scores.OfRanks(rows[i]);
        }
    }

    /// <summary>As many as the observed bars can bear, and no more than the gaps are worth.</summary>
    private static int Components(float[] observed) =>
        (int)Math.Min(Math.Min(observed.Sum() / 10, 1 + (observed.Length - observed.Sum()) / 4), MostComponents);

    private static float[] ZeroFilled(float[] row)
    {
        var filled = Array.ConvertAll(row, score => float.IsNaN(score) ? 0 : score);
        TensorPrimitives.Divide(filled, TensorPrimitives.Norm<float>(filled) / MathF.Sqrt(row.Length), filled);
        return filled;
    }

    /// <summary>
    /// Regresses on blends of the peers, which carry the market and its sectors, and then on single peers, such as another class of
    /// the same share, for as long as they pass the extended BIC.
    /// </summary>
    private static void Fill(float[] row, float[] observed, float[][] peers, IEnumerable<float[]> blends, Rng rng)
    {
        var regression = new StepwiseRegression(row, observed, peers);
        regression.Add([.. Enumerable.Repeat(1f, row.Length)]);
        var blend = new float[row.Length];
        foreach (var weights in blends)
        {
            RowKernels.Combine(peers, weights, blend);
            regression.Add(blend);
        }

        var count = observed.Sum();
        var leastShare = 1 - Math.Exp(-(Math.Log(count) + 2 * Math.Log(peers.Length + 1)) / count);
        for (var added = 0; added < MostPeers && regression.BestPeer(leastShare) is { } peer; added++)
        {
            regression.Add(peer);
        }

        // Not divided by the degrees of freedom: the coefficients' own error adds that much to the variance of what they predict.
        var (spread, noise) = (MathF.Sqrt(regression.Unexplained / count), Noise(observed, regression.Basis, rng));
        for (var t = 0; t < row.Length; t++)
        {
            row[t] = observed[t] > 0 ? row[t] : regression.Fitted[t] + spread * noise[t];
        }
    }

    /// <summary>Of variance 1 over the gaps and, where they are many, uncorrelated with the regressors there, so that chance adds no dependence.</summary>
    private static float[] Noise(float[] observed, IReadOnlyList<float[]> regressors, Rng rng)
    {
        var gaps = Array.ConvertAll(observed, seen => 1 - seen);
        var noise = new StepwiseRegression(Array.ConvertAll(gaps, gap => gap > 0 ? (float)rng.NextNormal() : 0), gaps, peers: []);
        var toUnitVariance = MathF.Sqrt(observed.Sum());
        foreach (var regressor in gaps.Sum() > 2 * regressors.Count ? regressors : [])
        {
            noise.Add(Array.ConvertAll(regressor, value => value * toUnitVariance));
        }

        var scale = MathF.Sqrt(gaps.Sum() / Math.Max(noise.Unexplained, 1e-20f));
        return Array.ConvertAll(noise.Residual, value => value * scale);
    }
}
