namespace StreamRisk.Models.Risk;

/// <summary>The mean and mean square of a leg's unit P&amp;L over the scenarios behind a book's VaR or ES.</summary>
internal readonly record struct TailMoments(double Mean, double Square)
{
    public double Sd => Math.Sqrt(Math.Max(Square - Mean * Mean, 0));
}

/// <summary>Running sums of a row and of its squares over a book's worst scenarios, kept only at the <paramref name="cuts"/>, which ascend.</summary>
internal sealed class RunningSums(int[] cuts)
{
    public int Depth => cuts[^1];

    public double[] Values { get; } = new double[cuts[^1] + 1];

    public double[] Squares { get; } = new double[cuts[^1] + 1];

    public void Of(float[] row, ReadOnlySpan<int> worst)
    {
        double values = 0, squares = 0;
        var rank = 0;
        foreach (var cut in cuts)
        {
            for (; rank + 4 <= cut; rank += 4)
            {
                var four = worst.Slice(rank, 4);
                float a = row[four[0]], b = row[four[1]], c = row[four[2]], d = row[four[3]];
                values += a + b + (c + d);
                squares += a * a + b * b + (c * c + d * d);
            }

            for (; rank < cut; rank++)
            {
                var value = row[worst[rank]];
                (values, squares) = (values + value, squares + value * value);
            }

            (Values[cut], Squares[cut]) = (values, squares);
        }
    }
}
