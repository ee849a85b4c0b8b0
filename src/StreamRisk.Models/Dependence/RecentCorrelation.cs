using System.Numerics.Tensors;

namespace StreamRisk.Models.Dependence;

/// <summary>
/// The exponentially weighted correlations of the normal scores that a vine sees, with a half-life of 30 bars. A vine moves only its
/// first tree, and these move every pair.
/// </summary>
/// <param name="Share">Of a forecast's correlations, the part that is these. The rest is the vine's.</param>
/// <param name="Nu">The degrees of freedom of the vine's joint tails. Null for Gaussian ones.</param>
/// <param name="Products">A <see cref="Triangle"/>, by column of the vine. Never changed.</param>
internal sealed record RecentCorrelation(double Share, double? Nu, double[] Products)
{
    private const double LargestShare = 0.5;

    // A bad print of one symbol must not undo its correlations.
    private const double LargestScore = 4;

    // After so many bars, where the products began has a thousandth of the weight.
    private const int Memory = 300, MostPasses = 6;

    private static readonly double Decay = Math.Pow(0.5, 1.0 / 30);

    /// <summary>As it stands after the window. Null if it would have no share.</summary>
    public static RecentCorrelation? Fit(double[][] uniforms, double? nu)
    {
        var columns = uniforms.Length;
        var bars = uniforms[0].Length;
        if (columns < 2 || columns >= bars)
        {
            return null;
        }

        // A book that was optimised on the window shows in it this part of its variance, and these correlations are not cleaned of that.
        var shown = Math.Pow(1 - (double)columns / bars, 2);
        return new RecentCorrelation(LargestShare * shown, nu, new double[Triangle.Size(columns)]).After(uniforms);
    }

    /// <summary>The same fit, after only these probability transforms, which go by column and then by bar.</summary>
    public RecentCorrelation After(double[][] uniforms)
    {
        var recent = this with { Products = new double[Products.Length] };

        // A column that begins late would seem unrelated before its start. In further passes a peer stands in for it there.
        var fewest = uniforms.Select(column => column.Count(double.IsFinite)).Where(count => count > 0).DefaultIfEmpty(Memory).Min();
        var passes = Math.Min((Memory + fewest - 1) / fewest, MostPasses);
        var bars = uniforms[0].Length;
        for (var step = 0; step < passes * bars; step++)
        {
            recent.Move(Array.ConvertAll(uniforms, column => column[step % bars]));
        }

        return recent;
    }

    public double Between(int a, int b) => Triangle.Correlation(Products, a, b);

    /// <summary>After one bar's probability transforms; NaN where there is none.</summary>
    public RecentCorrelation Next(double[] uniforms)
    {
        var next = this with { Products = [.. Products] };
        next.Move(uniforms);
        return next;
    }

    // A column without a score is split into its regression on the closest column that has one, which moves on, and the rest, which
    // stands still. So a hedge stays as close through the hours in which one leg is closed, and the matrix stays positive semi-definite.
    private void Move(double[] uniforms)
    {
        var scores = Array.ConvertAll(uniforms, uniform => Math.Clamp(Dcc.Shock(uniform), -LargestScore, LargestScore));
        int[] seen = [.. Enumerable.Range(0, scores.Length).Where(column => !double.IsNaN(scores[column]))];
        if (seen.Length == 0)
        {
            return;
        }

        var kept = Array.ConvertAll(scores, score => double.IsNaN(score) ? 1 : Math.Sqrt(Decay));
        foreach (var column in Enumerable.Range(0, scores.Length).Except(seen))
        {
            var peer = seen.MaxBy(other => Math.Abs(Between(column, other)));
            var beta = Product(peer, peer) > 0 ? Product(column, peer) / Product(peer, peer) : 0;
            AddTo(column, peer, beta * (kept[peer] - 1), scores.Length);
            scores[column] = beta * scores[peer];
        }

        for (var column = 0; column < scores.Length; column++)
        {
            var row = Products.AsSpan(Triangle.Size(column), column + 1);
            TensorPrimitives.Multiply(row, kept.AsSpan(0, row.Length), row);
            TensorPrimitives.Multiply(row, kept[column], row);
            TensorPrimitives.MultiplyAdd(scores.AsSpan(0, row.Length), (1 - Decay) * scores[column], row, row);
        }
    }

    /// <summary>The products become what they would be had a multiple of the peer's past scores been added to the column's.</summary>
    private void AddTo(int column, int peer, double multiple, int columns)
    {
        var variance = Product(column, column) + 2 * multiple * Product(column, peer) + multiple * multiple * Product(peer, peer);
        for (var other = 0; other < columns; other++)
        {
            Product(column, other) += multiple * Product(peer, other);
        }

        Product(column, column) = variance;
    }

    private ref double Product(int a, int b) => ref Products[Triangle.Index(a, b)];
}
