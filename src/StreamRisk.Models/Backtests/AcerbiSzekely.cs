using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Backtests;

/// <summary>Two tests of ES (Acerbi and Székely, 2014). Both are near 0 for a correct model, and negative when it understates.</summary>
/// <param name="Z1">Of the size of the breaches; null with none.</param>
/// <param name="Z2">Of their size and number together, with a one-sided p-value.</param>
internal readonly record struct AcerbiSzekely(double? Z1, TestStatistic? Z2)
{
    public static AcerbiSzekely Of(ReadOnlySpan<Outcome> outcomes, Confidence confidence)
    {
        var (bars, breaches, sum, squares) = (0, 0, 0.0, 0.0);
        foreach (var outcome in outcomes)
        {
            bars += outcome.Es > 0 ? 1 : 0;
            if (outcome.Es > 0 && outcome.Breached)
            {
                var ratio = -outcome.Pnl / outcome.Es;
                (breaches, sum, squares) = (breaches + 1, sum + ratio, squares + ratio * ratio);
            }
        }

        // The paper simulates the null from each bar's whole forecast distribution. With VaR and ES alone, the variance
        // of a term is E[ratio²] / tail − 1, and E[ratio²] comes from the breaches, scaled to the null's mean of 1.
        var secondMoment = sum > 0 ? squares * breaches / (sum * sum) : 1;
        var z2 = 1 - sum / (bars * confidence.Tail);
        var error = Math.Sqrt((secondMoment / confidence.Tail - 1) / bars);
        return new(breaches > 0 ? 1 - sum / breaches : null, double.IsFinite(z2 / error) ? new(z2, Normal.Cdf(z2 / error)) : null);
    }
}
