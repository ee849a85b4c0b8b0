using StreamRisk.Models.Dependence;

namespace StreamRisk.Models.Baselines;

/// <param name="Products">The lower triangle, row by row.</param>
internal sealed record EwmaState(double[] Products, double[] Weights, int[] Observations);

/// <summary>
/// Exponentially weighted covariance about zero, with a half-life of 20 bars. A symbol's clock stops while it has no return,
/// so its variance does not decay, and the matrix stays positive semi-definite.
/// </summary>
internal sealed class EwmaCovariance(EwmaState start)
{
    /// <summary>No risk is stated for a symbol with fewer returns.</summary>
    public const int MinimumReturns = 20;

    public static readonly double Decay = Math.Pow(0.5, 1.0 / 20);

    private readonly double[] products = [.. start.Products], weights = [.. start.Weights];
    private readonly int[] observations = [.. start.Observations];
    private readonly double[] kept = new double[start.Weights.Length], shocks = new double[start.Weights.Length];

    public int Symbols => weights.Length;

    public int Observations(int symbol) => observations[symbol];

    public bool Covers(int symbol) => observations[symbol] >= MinimumReturns;

    public double Volatility(int symbol) => weights[symbol] > 0 ? Math.Sqrt(products[Triangle.Index(symbol, symbol)] / weights[symbol]) : 0;

    public double Correlation(int a, int b) => Triangle.Correlation(products, a, b);

    public void Observe(ReadOnlySpan<double> returns)
    {
        for (var i = 0; i < Symbols; i++)
        {
            var seen = !double.IsNaN(returns[i]);
            (kept[i], shocks[i]) = seen ? (Math.Sqrt(Decay), Math.Sqrt(1 - Decay) * returns[i]) : (1, 0);
            if (seen)
            {
                weights[i] = Decay * weights[i] + 1 - Decay;
                observations[i] = Math.Min(observations[i], int.MaxValue - 1) + 1;
            }

            var row = products.AsSpan(Triangle.Size(i), i + 1);
            for (var j = 0; j <= i; j++)
            {
                row[j] = kept[i] * kept[j] * row[j] + shocks[i] * shocks[j];
            }
        }
    }

    public EwmaState Save() => new([.. products], [.. weights], [.. observations]);
}
