using System.Numerics.Tensors;

namespace StreamRisk.Models.Vines;

/// <summary>Least squares on the observed bars, by Gram–Schmidt, one regressor at a time.</summary>
internal sealed class StepwiseRegression
{
    // A regressor with less than this left of its sum of squares for each bar repeats those before it.
    private const float LeastNovelty = 1e-4f;

    private readonly float[] observed, residual, novelty, masked;
    private readonly float[][] peers;
    private readonly List<float[]> basis = [];

    /// <param name="observed">1 for each bar that counts, else 0.</param>
    public StepwiseRegression(float[] target, float[] observed, float[][] peers)
    {
        (this.observed, this.peers, masked, Fitted) = (observed, peers, new float[target.Length], new float[target.Length]);
        residual = Array.ConvertAll(target, value => float.IsNaN(value) ? 0 : value);
        TensorPrimitives.Multiply(residual, observed, residual);
        novelty = Array.ConvertAll(peers, peer => TensorPrimitives.SumOfSquares<float>(Masked(peer)));
    }

    public float[] Fitted { get; }

    /// <summary>Zero on the bars that were not observed.</summary>
    public float[] Residual => residual;

    /// <summary>The regressors so far, made orthonormal over the observed bars.</summary>
    public IReadOnlyList<float[]> Basis => basis;

    public float Unexplained => TensorPrimitives.SumOfSquares<float>(residual);

    /// <summary>The peer that would explain most, if that is more than a share of what is left.</summary>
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
