using StreamRisk.Models.Dependence;

namespace StreamRisk.Models.Baselines;

/// <param name="Products">The lower triangle, row by row.</param>
internal sealed record EwmaState(double[] Products, double[] Weights, int[] Observations);

/// <summary>
/// Exponentially weighted covariance about zero, with a half-life of 20 bars. A symbol's clock stops while it has no return,
/// so its variance does not decay, and the matrix stays positive semi-definite.
/// </summary>
internal sealed class EwmaCovariance(EwmaState start) : IDailyMoves
{
    /// <summary>No risk is stated for a symbol with fewer returns.</summary>
    public const int MinimumReturns = 20;

    public static readonly double Decay = Math.Pow(0.5, 1.0 / 20);

    // What is left of a variance after a subtraction is rounding, if it is a smaller share than this.
    private const double Rounding = 1e-13;

    private readonly double[] products = [.. start.Products], weights = [.. start.Weights];
    private readonly int[] observations = [.. start.Observations];
    private readonly double[] kept = new double[start.Weights.Length], shocks = new double[start.Weights.Length];

    public int Symbols => weights.Length;

    /// <summary>Of the symbol that has the most.</summary>
    public int MostObservations => observations.Max();

    public int Observations(int symbol) => observations[symbol];

    public bool Covers(int symbol) => observations[symbol] >= MinimumReturns;

    public double Volatility(int symbol) => weights[symbol] > 0 ? Math.Sqrt(products[Triangle.Index(symbol, symbol)] / weights[symbol]) : 0;

    public double Correlation(int a, int b) => Triangle.Correlation(products, a, b);

    /// <summary>Each return over the weighted volatility before it, which begins as that of them all. NaN stays NaN.</summary>
    public static double[] Residuals(double[] returns)
    {
        var variance = returns.Where(double.IsFinite).DefaultIfEmpty().Average(value => value * value);
        var residuals = new double[returns.Length];
        for (var bar = 0; bar < returns.Length; bar++)
        {
            var value = returns[bar];
            residuals[bar] = value == 0 ? 0 : value / Math.Sqrt(variance);
            variance = double.IsNaN(value) ? variance : Decay * variance + (1 - Decay) * value * value;
        }

        return residuals;
    }

    public void Observe(ReadOnlySpan<double> returns)
    {
        for (var i = 0; i < Symbols; i++)
        {
            kept[i] = Kept(returns[i]);
            shocks[i] = Shock(returns[i]);
            if (!double.IsNaN(returns[i]))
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

    /// <summary>Becomes what it would be had a symbol's return in the first of the latest <paramref name="bars"/> been another. NaN is none.</summary>
    public void Amend(int symbol, ReadOnlySpan<double[]> bars, double value)
    {
        double[] amended = [.. bars[0]];
        amended[symbol] = value;
        var removed = Contribution(symbol, bars);
        var added = Contribution(symbol, [amended, .. bars[1..]]);

        // With one return more or fewer, all that came before is one step older or younger on the symbol's clock.
        var steps = (double.IsNaN(value) ? 0 : 1) - (double.IsNaN(bars[0][symbol]) ? 0 : 1);
        var variance = products[Triangle.Index(symbol, symbol)];
        var ageing = variance - removed[symbol] > Rounding * variance ? Math.Pow(Decay, steps / 2.0) : 0;
        for (var other = 0; other < Symbols; other++)
        {
            ref var product = ref products[Triangle.Index(symbol, other)];
            product = (product - removed[other]) * (other == symbol ? ageing * ageing : ageing) + added[other];
        }

        observations[symbol] += steps;
        weights[symbol] = 1 - Math.Pow(Decay, observations[symbol]);
    }

    public void Forget(int symbol)
    {
        for (var other = 0; other < Symbols; other++)
        {
            products[Triangle.Index(symbol, other)] = 0;
        }

        weights[symbol] = 0;
        observations[symbol] = 0;
    }

    public EwmaState Save() => new([.. products], [.. weights], [.. observations]);

    public void Rewind(EwmaState saved)
    {
        saved.Products.CopyTo(products, 0);
        saved.Weights.CopyTo(weights, 0);
        saved.Observations.CopyTo(observations, 0);
    }

    private static double Kept(double value) => double.IsNaN(value) ? 1 : Math.Sqrt(Decay);

    private static double Shock(double value) => double.IsNaN(value) ? 0 : Math.Sqrt(1 - Decay) * value;

    // What the latest bars have added to a symbol's product with each symbol.
    private double[] Contribution(int symbol, ReadOnlySpan<double[]> bars)
    {
        var row = new double[Symbols];
        foreach (var bar in bars)
        {
            for (var other = 0; other < row.Length; other++)
            {
                row[other] = Kept(bar[symbol]) * Kept(bar[other]) * row[other] + Shock(bar[symbol]) * Shock(bar[other]);
            }
        }

        return row;
    }
}
