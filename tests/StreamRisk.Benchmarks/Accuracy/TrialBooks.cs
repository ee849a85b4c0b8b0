using System.Numerics.Tensors;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>A market's books. They follow from the order of its columns and from past returns, so that none is picked for its result.</summary>
internal static class TrialBooks
{
    private const int Places = 6, ClosePairs = 3;

    public static TrialBook[] Of(Market market)
    {
        var count = market.Symbols.Count;
        double[] Weights(Func<int, double> weight) => [.. Enumerable.Range(0, count).Select(weight)];
        TrialBook[] Single(int held) => BothWays(BookKind.Single, market.Symbols[held], Weights(symbol => symbol == held ? 1 : 0));
        TrialBook[] Pair((int Bought, int Sold) pair) => BothWays(
            BookKind.Pair,
            $"{market.Symbols[pair.Bought]} less {market.Symbols[pair.Sold]}",
            Weights(symbol => symbol == pair.Bought ? 1 : symbol == pair.Sold ? -1 : 0));

        if (count == 1)
        {
            return Single(0);
        }

        int[] places = [.. Enumerable.Range(0, Places).Select(place => place * count / Places).Distinct()];
        var neighbours = places.Where(place => place + 1 < count).Select(place => (place, place + 1));
        return
        [
            TrialBook.Fixed(BookKind.Long, "long", Weights(_ => 1.0 / count)),
            TrialBook.Fixed(BookKind.Short, "short", Weights(_ => -1.0 / count)),
            .. BothWays(BookKind.LongShort, "alternate", Weights(symbol => (symbol % 2 == 0 ? 1.0 : -1.0) / count)),
            .. BothWays(BookKind.LongShort, "halves", Weights(symbol => (symbol < count / 2 ? 1.0 : -1.0) / count)),
            .. neighbours.Union(Closest(market)).SelectMany(Pair),
            .. places.SelectMany(Single),
            new(BookKind.MinimumVariance, "minimum variance", new MinimumVariance(market).WeightsAt),
        ];
    }

    private static TrialBook[] BothWays(BookKind kind, string name, double[] weights) =>
        [TrialBook.Fixed(kind, name, weights), TrialBook.Fixed(kind, $"{name}, reversed", Array.ConvertAll(weights, weight => -weight))];

    /// <summary>The most correlated in the bars that are not scored.</summary>
    private static IEnumerable<(int, int)> Closest(Market market)
    {
        var columns = Array.ConvertAll(market.WindowBefore(market.Train), column => Array.ConvertAll(column, value => double.IsNaN(value) ? 0 : value));
        var pairs = from second in Enumerable.Range(0, columns.Length)
                    from first in Enumerable.Range(0, second)
                    orderby TensorPrimitives.CosineSimilarity<double>(columns[first], columns[second]) descending
                    select (first, second);
        return pairs.Take(ClosePairs);
    }
}
