using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Joint;

/// <summary>
/// The volatility that symbols share, which each one's own model is slow to see through its own noise. Their normal scores
/// are split into the leading principal components and the rest; each part has a variance that clusters, and the copula
/// joins the scores with those taken out.
/// </summary>
/// <param name="Components">Each of unit length, by column.</param>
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
        var components = PrincipalComponents.Leading([.. bars.Where(bar => bar.Any(double.IsFinite)).Select(Scores)], MostComponents);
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

    /// <summary>The same fit, as it stands before any bar.</summary>
    public CommonVolatility AtRest() => this with { Variances = Array.ConvertAll(Variances, part => part with { Variance = 1 }) };

    /// <summary>Writes each component's score in each scenario.</summary>
    public void Project(float[][] scores, float[][] into)
    {
        foreach (var (component, row) in Components.Zip(into))
        {
            RowKernels.Combine(scores, Array.ConvertAll(component, weight => (float)weight), row);
        }
    }

    /// <summary>
    /// Gives a drawn row the correlations that the shared volatility implies over so many bars. The row keeps its unit variance:
    /// a wider score would make the tail of a t heavier as well as wider, so <see cref="Scale"/> applies to the shocks instead.
    /// </summary>
    public void Correlate(int column, int bars, float[] scores, float[][] projections, Span<float> into)
    {
        var (rest, scale) = (Variances[^1].Scale(bars), Scale(column, bars));
        var weights = Components.Select((component, part) => (float)(component[column] * (Variances[part].Scale(bars) - rest) / scale));
        RowKernels.Combine([scores, .. projections], [(float)(rest / scale), .. weights], into);
    }

    /// <summary>What the shared volatility multiplies a column's own by, over so many bars.</summary>
    public double Scale(int column, int bars)
    {
        double variance = 0, explained = 0;
        foreach (var (component, part) in Components.Zip(Variances))
        {
            var share = part.Mean * component[column] * component[column];
            (variance, explained) = (variance + share * Math.Pow(part.Scale(bars), 2), explained + share);
        }

        return Math.Sqrt((variance + Math.Max(1 - explained, 0) * Math.Pow(Variances[^1].Scale(bars), 2)) / Math.Max(explained, 1));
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
        parts[^1] = freedom < 1 || double.IsNaN(parts[0])
            ? double.NaN
            : Math.CopySign(Math.Sqrt(seen.Sum(column => scores[column] * scores[column]) / freedom), parts[0]);
        return parts;
    }
}
