namespace StreamRisk.Benchmarks.Accuracy;

internal enum BookKind { Long, Short, LongShort, Pair, Single, MinimumVariance }

/// <param name="WeightsAt">By symbol, for a bar. It looks only at earlier bars.</param>
internal sealed record TrialBook(BookKind Kind, string Name, Func<int, double[]> WeightsAt)
{
    public static TrialBook Fixed(BookKind kind, string name, double[] weights) => new(kind, name, _ => weights);

    /// <summary>Without the symbols that have no return in the bar, as on a holiday. A pair that lacks one leg holds nothing.</summary>
    public double[] Held(int bar, Func<int, bool> trades)
    {
        var weights = WeightsAt(bar);
        double[] held = [.. weights.Select((weight, symbol) => weight != 0 && trades(symbol) ? weight : 0)];
        return Kind == BookKind.Pair && !held.SequenceEqual(weights) ? new double[held.Length] : held;
    }
}
