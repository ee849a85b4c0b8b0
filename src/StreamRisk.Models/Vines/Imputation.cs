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

        var (components, rng) = (PrincipalComponents.Of(Array.ConvertAll(rows, ZeroFilled), gapped.Max(i => Components(observed[i]))), new Rng(0));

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
    private static int Components(float[] observed) => (int)Math.Min(Math.Min(observed.Sum() / 10, 1 + (observed.Length - observed.Sum()) / 4), MostComponents);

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
        var regression = new Regression(row, observed, peers);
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
        var noise = Math.Sqrt(regression.Unexplained / count);
        for (var t = 0; t < row.Length; t++)
        {
            row[t] = observed[t] > 0 ? row[t] : (float)(regression.Fitted[t] + noise * rng.NextNormal());
        }
    }

    /// <summary>Least squares on the observed bars, by Gram–Schmidt, one regressor at a time.</summary>
    private sealed class Regression
    {
        // A regressor with less than this left of its sum of squares for each bar repeats those before it.
        private const float LeastNovelty = 1e-4f;

        private readonly float[] observed, residual, novelty;
        private readonly float[][] peers;
        private readonly List<float[]> basis = [];
        private readonly float[] masked;

        public Regression(float[] target, float[] observed, float[][] peers)
        {
            (this.observed, this.peers, masked, Fitted) = (observed, peers, new float[target.Length], new float[target.Length]);
            residual = Array.ConvertAll(target, value => float.IsNaN(value) ? 0 : value);
            TensorPrimitives.Multiply(residual, observed, residual);
            novelty = Array.ConvertAll(peers, peer => TensorPrimitives.SumOfSquares<float>(Masked(peer)));
        }

        public float[] Fitted { get; }

        public float Unexplained => TensorPrimitives.SumOfSquares<float>(residual);

        public float[]? BestPeer(double leastShare)
        {
            var gains = peers.Select((peer, i) => IsNew(novelty[i]) ? MathF.Pow(TensorPrimitives.Dot<float>(peer, residual), 2) / novelty[i] : 0).ToArray();
            return gains.Length > 0 && gains.Max() > leastShare * Unexplained ? peers[TensorPrimitives.IndexOfMax<float>(gains)] : null;
        }

        public void Add(float[] regressor)
        {
            var direction = regressor.ToArray();
            foreach (var earlier in basis)
            {
                TensorPrimitives.MultiplyAdd(earlier, -TensorPrimitives.Dot<float>(Masked(direction), earlier), direction, direction);
            }

            var size = TensorPrimitives.SumOfSquares<float>(Masked(direction));
            if (!IsNew(size))
            {
                return;
            }

            TensorPrimitives.Divide(direction, MathF.Sqrt(size), direction);
            basis.Add(direction);
            var coefficient = TensorPrimitives.Dot<float>(direction, residual);
            TensorPrimitives.MultiplyAdd(direction, coefficient, Fitted, Fitted);
            TensorPrimitives.MultiplyAdd(Masked(direction), -coefficient, residual, residual);
            for (var i = 0; i < peers.Length; i++)
            {
                novelty[i] -= MathF.Pow(TensorPrimitives.Dot<float>(peers[i], masked), 2);
            }
        }

        private bool IsNew(float sumOfSquares) => sumOfSquares > LeastNovelty * masked.Length;

        private float[] Masked(float[] values)
        {
            TensorPrimitives.Multiply(values, observed, masked);
            return masked;
        }
    }
}
