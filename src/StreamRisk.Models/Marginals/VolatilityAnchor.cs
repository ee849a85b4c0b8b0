using StreamRisk.Models.Series;
using StreamRisk.Models.Volatility;

namespace StreamRisk.Models.Marginals;

/// <summary>
/// A second volatility, whose memory is long and the same for every symbol. A forecast lies halfway between it and the symbol's own.
/// That halves the error of the fitted coefficients, which the spread of two close symbols would otherwise carry twice.
/// </summary>
/// <param name="Level">Multiplies the combined volatility, so that the window's residuals are as large as under the symbol's own.</param>
/// <param name="Variance">Of the next return, in standardised units.</param>
internal sealed record VolatilityAnchor(Gjr Recursion, double Level, double Variance = 1)
{
    private const double Persistence = 0.99, Reaction = 0.045;

    // In standard deviations. A lone jump, as on earnings, says little about the bars that follow.
    private const double LargestShock = 4;

    /// <summary>As it stands before the standardised <paramref name="values"/>, to which <paramref name="own"/> was fitted.</summary>
    public static VolatilityAnchor Fit(Process own, double[] values)
    {
        // It is half as asymmetric as the symbol's own model.
        var ownReaction = own.Gjr.Alpha + own.Gjr.Gamma / 2;
        var gamma = ownReaction > 0 ? Reaction * own.Gjr.Gamma / ownReaction / 2 : 0;
        var anchor = new VolatilityAnchor(new(1 - Persistence, Reaction - gamma / 2, gamma, Persistence - Reaction), Level: 1);
        return anchor with { Level = MeanSize(anchor.Residuals(own, values)) / MeanSize(own.Residuals(values)) };
    }

    /// <summary>What the anchor multiplies the symbol's own volatility by.</summary>
    public double Scale(double ownVariance) => Level * (1 + Math.Sqrt(Variance / ownVariance)) / 2;

    public VolatilityAnchor Next(double value)
    {
        var limit = LargestShock * Math.Sqrt(Variance);
        return this with { Variance = Recursion.NextVariance(Variance, Math.Clamp(value, -limit, limit)) };
    }

    public VolatilityAnchor AtRest() => this with { Variance = 1 };

    /// <summary>Each standardised value over the combined volatility before it, from rest.</summary>
    public double[] Residuals(Process own, double[] values)
    {
        var variances = own.Variances(values);
        var residuals = own.Residuals(values);
        var anchor = AtRest();
        for (var bar = 0; bar < values.Length; bar++)
        {
            residuals[bar] /= anchor.Scale(variances[bar]);
            anchor = anchor.Next(values[bar]);
        }

        return residuals;
    }

    private static double MeanSize(double[] residuals) => residuals.Where(double.IsFinite).Average(Math.Abs);
}
