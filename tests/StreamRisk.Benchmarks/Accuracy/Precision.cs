using MathNet.Numerics.Statistics;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>How far the figures are from what the same fitted model would give with no shortcut.</summary>
internal static class Precision
{
    private const int Bars = 1000, Seeds = 40;

    // Brute force has sampling error of its own, which would widen its intervals.
    private const int BruteForceScenarios = 131_072;

    public static void Run()
    {
        var known = new KnownMarket(30, seed: 1);
        Market simulated = new("30 simulated", known.Symbols, [.. Enumerable.Range(0, Bars).Select(_ => known.Next())], [], Bars);
        foreach (var market in PublicMarkets.Named("etf5", "etf12", "dow").Prepend(simulated))
        {
            var state = new Desk(new(), market.Symbols).Train(Bars, bar => market.Returns[^(Bars - bar)]).Model.Save();
            Desk With(ModelSpec spec, bool linear = true) => new(spec, market.Symbols, state with { Spec = spec }, linear);
            var books = Books(market.Symbols.Count);

            var bySeed = Enumerable.Range(1, Seeds).Select(seed => books.Select(With(state.Spec with { Seed = (ulong)seed }).Forecast().Risk).ToArray()).ToArray();
            var errors = books.Select((_, book) => Enumerable.Range(0, 6).Select(figure =>
            {
                var values = Array.ConvertAll(bySeed, run => figure % 2 == 0 ? run[book][figure / 2].Var : run[book][figure / 2].Es);
                return 100 * values.StandardDeviation() / values.Mean();
            }).ToArray()).ToArray();

            Console.WriteLine($"{market.Name}: mean (least to most) over {books.Length} books, of VaR and ES at 95%, at 97.5% and at 99%");
            Console.WriteLine($"  sampling error, %: {Summary(errors)}");
            foreach (var linear in (bool[])[true, false])
            {
                var widths = BruteForce.WidthRatios(With(state.Spec with { Scenarios = BruteForceScenarios }, linear), books, With(state.Spec, linear));
                Console.WriteLine($"  interval's width over brute force's, {(linear ? "linear" : "compounded")}: {Summary(widths)}");
            }
        }
    }

    /// <summary>One long, four long-short, and four with 70% and 30% in two neighbouring columns.</summary>
    private static double[][] Books(int count)
    {
        double[] Weights(Func<int, double> weight) => [.. Enumerable.Range(0, count).Select(weight)];
        double[] Concentrated(int large) => Weights(symbol => symbol == large ? 0.7 : symbol == (large + 1) % count ? 0.3 : 0);

        return
        [
            Weights(_ => 1.0 / count),
            Weights(symbol => (symbol % 2 == 0 ? 1.0 : -1.0) / count),
            Weights(symbol => (symbol % 2 == 0 ? -1.0 : 1.0) / count),
            Weights(symbol => (symbol < count / 2 ? 1.0 : -1.0) / count),
            Weights(symbol => (symbol < count / 2 ? -1.0 : 1.0) / count),
            .. Enumerable.Range(0, 4).Select(quarter => Concentrated(quarter * count / 4)),
        ];
    }

    private static string Summary(double[][] byBook) => string.Join(", ", Enumerable.Range(0, 6)
        .Select(figure => Array.ConvertAll(byBook, book => book[figure]))
        .Select(values => Invariant($"{values.Average():F2} ({values.Min():F2} to {values.Max():F2})")));
}
