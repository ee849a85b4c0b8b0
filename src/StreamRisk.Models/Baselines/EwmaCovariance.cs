namespace StreamRisk.Models.Baselines;

/// <param name="Products">The lower triangle, row by row.</param>
internal sealed record EwmaState(double[] Products, double[] Weights, int[] Observations);

/// <summary>
/// Exponentially weighted covariance about zero, with a half-life of 20 bars. A symbol's clock stops while it has no return,
/// so its variance does not decay, and the matrix stays positive semi-definite.
/// </summary>
internal sealed class EwmaCovariance
{
    /// <summary>No risk is stated for a symbol with fewer returns.</summary>
    public const int MinimumReturns = 20;

    public static readonly double Decay = Math.Pow(0.5, 1.0 / 20);

    private readonly double[] products, weights, kept, shocks;
    private readonly int[] observations;

    /// <param name="savedIndex">For each symbol, its place in <paramref name="saved"/>, or −1.</param>
    public EwmaCovariance(int[] savedIndex, EwmaState? saved)
    {
        var symbols = savedIndex.Length;
        (products, weights, observations) = (new double[Triangle.Size(symbols)], new double[symbols], new int[symbols]);
        (kept, shocks) = (new double[symbols], new double[symbols]);
        for (var i = 0; i < symbols; i++)
        {
            if (saved is not null && savedIndex[i] >= 0)
            {
                (weights[i], observations[i]) = (saved.Weights[savedIndex[i]], saved.Observations[savedIndex[i]]);
                for (var j = 0; j <= i; j++)
                {
                    products[Triangle.Index(i, j)] = savedIndex[j] < 0 ? 0 : saved.Products[Triangle.Index(savedIndex[i], savedIndex[j])];
                }
            }
        }
    }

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
