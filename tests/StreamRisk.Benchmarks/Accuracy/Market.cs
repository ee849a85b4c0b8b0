using StreamRisk.Models.Backtests;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>Log returns, bar by bar, of which the first <paramref name="Train"/> are not scored.</summary>
internal sealed record Market(string Name, IReadOnlyList<string> Symbols, double[][] Returns, BarSlot[] Slots, int Train)
{
    /// <summary>Chosen by the order of the columns alone, so that no book is picked for its result.</summary>
    public IReadOnlyList<(string Kind, double[] Weights)> Books { get; } = BooksOf(Symbols.Count);

    /// <summary>By book, confidence and bar. P&amp;L is weights × log returns.</summary>
    public Outcome[][][] Backtest(ModelSpec spec)
    {
        var desk = new Desk(spec, Symbols).Train(Train, bar => Returns[bar], bar => Slots[bar]);
        var outcomes = Books.Select(_ => Enumerable.Range(0, 3).Select(_ => new Outcome[Returns.Length - Train]).ToArray()).ToArray();
        for (var bar = Train; bar < Returns.Length; bar++)
        {
            desk.Forecast(Slots[bar]);
            foreach (var (book, (_, weights)) in Books.Index())
            {
                var pnl = weights.Zip(Returns[bar], (weight, value) => weight * value).Sum();
                foreach (var (level, tail) in desk.Risk(weights).Index())
                {
                    outcomes[book][level][bar - Train] = new(tail.Var, tail.Es, pnl);
                }
            }

            desk.Close(Returns[bar], Slots[bar]);
        }

        return outcomes;
    }

    private static (string, double[])[] BooksOf(int count)
    {
        double[] Weights(Func<int, double> weight) => [.. Enumerable.Range(0, count).Select(weight)];
        double[] Pair(int large, int small) => Weights(symbol => symbol == large ? 0.7 : symbol == small ? 0.3 : 0);

        return count == 1 ? [("long", [1]), ("long-short", [-1])] :
        [
            ("long", Weights(_ => 1.0 / count)),
            ("long-short", Weights(symbol => (symbol % 2 == 0 ? 1.0 : -1.0) / count)),
            ("long-short", Weights(symbol => (symbol % 2 == 0 ? -1.0 : 1.0) / count)),
            ("long-short", Weights(symbol => (symbol < count / 2 ? 1.0 : -1.0) / count)),
            ("long-short", Weights(symbol => (symbol < count / 2 ? -1.0 : 1.0) / count)),
            .. Enumerable.Range(0, 4).Select(quarter => quarter * count / 4).Select(first => ("concentrated", Pair(first, (first + 1) % count))),
        ];
    }
}
