using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Joint;

/// <summary>
/// The volatility that symbols share, which each one's own model is slow to see through its own noise. Their normal scores
/// are split into the leading principal components and the rest; each part has a variance that clusters, and the copula
/// joins the scores with those taken out.
/// </summary>
/// <param name="Components">Each of unit length, by column of the copula.</param>
/// <param name="Variances">One for each component, and last that of the rest.</param>
internal sealed record CommonVolatility(double[][] Components, ClusteredVariance[] Variances)
{
    public const int MostComponents = 3;

    // A bad print of one symbol is no news about the others.
    private const double LargestScore = 4.5;

    /// <summary>Takes the shared volatility out of the probability transforms, in place. Gives the model as it stands after them.</summary>
    public static CommonVolatility Fit(double[][] uniforms)
    {
        var bars = Enumerable.Range(0, uniforms[0].Length).Select(bar => Array.ConvertAll(uniforms, column => column[bar])).ToArray();
        var components = PrincipalComponents.Leading(Array.ConvertAll(bars, Scores), MostComponents);
        var parts = Array.ConvertAll(bars, bar => Split(components, Scores(bar)));
        var model = new CommonVolatility(
            components, [.. Enumerable.Range(0, components.Length + 1).Select(part => ClusteredVariance.Fit(Array.ConvertAll(parts, bar => bar[part])))]);
        foreach (var (index, bar) in bars.Index())
        {
            model = model.Advance(bar);
            for (var column = 0; column < bar.Length; column++)
            {
                uniforms[column][index] = bar[column];
            }
        }

        return model;
    }

    /// <summary>Takes the shared volatility out of one bar's probability transforms, in place. Gives the model for the next bar.</summary>
    public CommonVolatility Advance(double[] uniforms)
    {
        var scores = Scores(uniforms);
        var parts = Split(Components, scores);
        TensorPrimitives.Divide(scores, Variances[^1].Scale(1), scores);
        for (var part = 0; part < Components.Length; part++)
        {
            TensorPrimitives.MultiplyAdd(Components[part], double.IsNaN(parts[part]) ? 0 : parts[part] / Variances[part].Scale(1), scores, scores);
        }

        for (var column = 0; column < scores.Length; column++)
        {
            uniforms[column] = double.IsNaN(scores[column]) ? double.NaN : Normal.Cdf(scores[column]);
        }

        return this with { Variances = [.. Variances.Zip(parts, (variance, value) => variance.Next(value))] };
    }

    /// <summary>Writes each component's score in each scenario.</summary>
    public void Project(float[][] scores, float[][] into)
    {
        foreach (var (component, row) in Components.Zip(into))
        {
            RowKernels.Combine(scores, Array.ConvertAll(component, weight => (float)weight), row);
        }
    }

    /// <summary>Puts back into a drawn row the shared volatility that is expected over so many bars. A <paramref name="column"/> of −1 is outside the copula.</summary>
    public void Restore(int column, int bars, float[] scores, float[][] projections, Span<float> into)
    {
        var rest = Variances[^1].Scale(bars);
        var weights = Components.Select((component, part) => column < 0 ? 0 : (float)(component[column] * (Variances[part].Scale(bars) - rest)));
        RowKernels.Combine([scores, .. projections], [(float)rest, .. weights], into);
    }

    /// <summary>The probability transform that a column must be drawn with, to be expected at <paramref name="uniform"/> once the shared volatility is back.</summary>
    public double Without(int column, double uniform)
    {
        var rest = Variances[^1].Scale(1);
        var scale = rest + Components.Zip(Variances, (component, variance) => variance.Mean * component[column] * component[column] * (variance.Scale(1) - rest)).Sum();
        return Normal.Cdf(Normal.Quantile(uniform) / Math.Max(scale, Variances.Min(variance => variance.Scale(1))));
    }

    private static double[] Scores(double[] uniforms) =>
        Array.ConvertAll(uniforms, uniform => double.IsNaN(uniform) ? uniform : Math.Clamp(Normal.Quantile(uniform), -LargestScore, LargestScore));

    // Gives each component's score, and last the root mean square of the rest, with the sign of the first: NaN for a part of which
    // too little was observed. Leaves the rest in the scores.
    private static double[] Split(double[][] components, double[] scores)
    {
        var seen = Enumerable.Range(0, scores.Length).Where(column => !double.IsNaN(scores[column])).ToArray();
        var parts = new double[components.Length + 1];
        foreach (var (part, weights) in components.Index())
        {
            var share = seen.Sum(column => weights[column] * weights[column]);
            parts[part] = share < 0.5 ? double.NaN : seen.Sum(column => weights[column] * scores[column]) / share;
            TensorPrimitives.MultiplyAdd(weights, share < 0.5 ? 0 : -parts[part], scores, scores);
        }

        var freedom = seen.Length - components.Length;
        parts[^1] = freedom < 1 || double.IsNaN(parts[0]) ? double.NaN : Math.CopySign(Math.Sqrt(seen.Sum(column => scores[column] * scores[column]) / freedom), parts[0]);
        return parts;
    }
}
