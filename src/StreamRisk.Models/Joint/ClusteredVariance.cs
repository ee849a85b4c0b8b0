using StreamRisk.Models.Volatility;

namespace StreamRisk.Models.Joint;

/// <summary>A GJR variance of some series, as a multiple of the series' <paramref name="Mean"/> square.</summary>
internal sealed record ClusteredVariance(double Mean, Gjr Recursion, double Variance)
{
    private const double LeastMean = 1e-3;

    // Each symbol's own model already answers a crash: unbounded, it would count twice.
    private const double LargestValue = 4, LeastScale = 0.5, LargestScale = 1.6;

    private static readonly double[] Persistences = [0.85, 0.92, 0.96, 0.98, 0.99], Asymmetries = [0, 0.5, 1];
    private static readonly double[] Reactions = [0.005, 0.01, 0.02, 0.035, 0.06, 0.1, 0.16, 0.25];

    /// <summary>
    /// The posterior mean over a grid, under a quasi-likelihood. Half the prior lies on a constant variance, so that a series
    /// with no clusters is left alone. NaN is a missing value.
    /// </summary>
    public static ClusteredVariance Fit(double[] series)
    {
        var observed = Array.FindAll(series, double.IsFinite);
        var mean = observed.Length > 0 ? observed.Average(value => value * value) : 0;
        if (mean < LeastMean)
        {
            return new(1, Gjr.Constant, 1);
        }

        var values = Array.ConvertAll(observed, value => Standardised(value, mean));
        var noise = Math.Max(values.Average(value => Math.Pow(value * value - 1, 2)), LeastMean);
        var grid = (from persistence in Persistences
                    from reaction in Reactions
                    from asymmetry in Asymmetries
                    select Of(persistence, reaction, asymmetry)).ToArray();
        var merits = Array.ConvertAll(grid, recursion => -Deviance(recursion, values) / noise - Math.Log(grid.Length));
        var constant = -Deviance(Gjr.Constant, values) / noise;
        var best = Math.Max(merits.Max(), constant);
        var weights = Array.ConvertAll(merits, merit => Math.Exp(merit - best) + double.Epsilon);

        double Average(Func<Gjr, double> coefficient) => grid.Zip(weights, (recursion, weight) => weight * coefficient(recursion)).Sum() / weights.Sum();
        var clusters = weights.Sum() / (weights.Sum() + Math.Exp(constant - best));
        var (level, alpha, gamma) = (Average(gjr => gjr.Persistence), clusters * Average(gjr => gjr.Alpha), clusters * Average(gjr => gjr.Gamma));
        return new(mean, new(1 - level, alpha, gamma, level - alpha - gamma / 2), 1);
    }

    public ClusteredVariance Next(double value) => this with { Variance = Recursion.NextVariance(Variance, Standardised(value, Mean)) };

    /// <summary>The root of the mean variance that is expected over so many bars.</summary>
    public double Scale(int bars) =>
        Math.Clamp(Math.Sqrt(1 + (Variance - 1) * (1 - Math.Pow(Recursion.Persistence, bars)) / (1 - Recursion.Persistence) / bars), LeastScale, LargestScale);

    private static double Standardised(double value, double mean) => Math.Clamp(value / Math.Sqrt(mean), -LargestValue, LargestValue);

    private static Gjr Of(double persistence, double reaction, double asymmetry) =>
        new(1 - persistence, reaction * (1 - asymmetry), 2 * reaction * asymmetry, persistence - reaction);

    private static double Deviance(Gjr recursion, double[] values)
    {
        double variance = 1, total = 0;
        foreach (var value in values)
        {
            total += Math.Log(variance) + value * value / variance;
            variance = recursion.NextVariance(variance, value);
        }

        return total;
    }
}
