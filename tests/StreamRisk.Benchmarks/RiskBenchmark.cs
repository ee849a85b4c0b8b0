using System.Diagnostics;
using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Numerics.Sampling;
using static System.FormattableString;

namespace StreamRisk.Benchmarks;

/// <summary>From a bar's returns to every book's VaR, ES, intervals and contributions, in CPU time on one core.</summary>
internal static class RiskBenchmark
{
    public static void Run()
    {
        var books = Books(symbols: 30, count: 100, positions: 30);
        (string, ModelSpec)[] models =
            [("default", new()), ("static vine", new() { Kind = ModelKind.Vine }), ("default, window 10,000", new() { Window = 10_000 })];
        foreach (var (name, spec) in models)
        {
            var market = new KnownMarket(30, seed: 1);
            var desk = new Desk(spec, market.Symbols, linear: false).Train(spec.Window, _ => market.Next());
            var scenarios = desk.Model.Simulate([default])!;
            var rounds = Enumerable.Range(0, 200).Select(_ => (
                Bar: CpuTime.Milliseconds(() => Close(desk, market.Next(), books)),
                Product: CpuTime.Milliseconds(() => PlainProduct(scenarios, books)),
                Book: CpuTime.Milliseconds(() => desk.Revaluation.Measure(books[0].Legs, books[0].Exposures)))).Skip(100).ToArray();
            double bar = rounds.Select(round => round.Bar).Median(), product = rounds.Select(round => round.Product).Median();
            Console.WriteLine(Invariant($"30 symbols, 100 books, {name}: a bar {bar:F1} ms, {bar / product:F2} times the plain product's {product:F1} ms"));
            Console.WriteLine(Invariant($"  one book {rounds.Select(round => round.Book).Median():F2} ms"));
        }
    }

    /// <summary>500 symbols with the default settings, on a market whose true risk is known.</summary>
    public static void Large()
    {
        var (market, books) = (new KnownMarket(500, seed: 1), Books(symbols: 500, count: 1000, positions: 50));
        var desk = new Desk(new(), market.Symbols);
        var fit = CpuTime.Milliseconds(() => desk.Train(1000, _ => market.Next()));
        Console.WriteLine(Invariant(
            $"500 symbols: a full fit {fit / 1000:F0} s, {desk.Reports.Count(report => report.Adopted)} of {desk.Reports.Count} parts adopted"));

        List<double> times = [];
        List<(bool Long, int Level, double Var, double Es)> ratios = [];
        for (var bar = 1; bar <= 60; bar++)
        {
            var returns = market.Next();
            if (bar % 6 != 0)
            {
                desk.Model.Observe(returns, default);
                continue;
            }

            BookRisk[] risks = [];
            times.Add(CpuTime.Milliseconds(() => risks = Close(desk, returns, books)));
            foreach (var ((legs, exposures), risk) in books.Zip(risks))
            {
                var bySymbol = new double[500];
                legs.Zip(exposures).ToList().ForEach(position => bySymbol[position.First] = position.Second);
                foreach (var level in (int[])[0, 2])
                {
                    var truth = market.Truth(bySymbol, Confidence.Defaults[level]);
                    ratios.Add((exposures.All(double.IsPositive), level, risk.Tails[level].Var / truth.Var, risk.Tails[level].Es / truth.Es));
                }
            }
        }

        Console.WriteLine(Invariant(
            $"1,000 books of 50 positions: a bar {times.Median():F0} ms, peak memory {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB"));
        foreach (var group in ratios.GroupBy(ratio => (ratio.Long, ratio.Level)))
        {
            Console.WriteLine(Invariant($"  {(group.Key.Long ? "long" : "long-short")} at {Confidence.Defaults[group.Key.Level]}: ")
                + Invariant($"VaR over the truth {group.Average(ratio => ratio.Var):F3} (mean error {group.Average(ratio => Math.Abs(ratio.Var - 1)):P1}), ")
                + Invariant($"ES {group.Average(ratio => ratio.Es):F3}"));
        }
    }

    private static BookRisk[] Close(Desk desk, double[] returns, (int[] Legs, double[] Exposures)[] books)
    {
        desk.Model.Observe(returns, default);
        desk.Forecast();
        return Array.ConvertAll(books, book => desk.Revaluation.Measure(book.Legs, book.Exposures));
    }

    private static void PlainProduct(ScenarioMatrix scenarios, (int[] Legs, double[] Exposures)[] books)
    {
        var pnl = new float[scenarios.Count];
        foreach (var (legs, exposures) in books)
        {
            Array.Clear(pnl);
            for (var i = 0; i < legs.Length; i++)
            {
                TensorPrimitives.MultiplyAdd(scenarios.Row(legs[i]), (float)exposures[i], pnl, pnl);
            }
        }
    }

    // Every other book is long only.
    private static (int[] Legs, double[] Exposures)[] Books(int symbols, int count, int positions)
    {
        var random = new Rng(2);
        return [.. Enumerable.Range(0, count).Select(book => (
            Enumerable.Range(0, symbols).OrderBy(_ => random.NextDouble()).Take(positions).Order().ToArray(),
            Enumerable.Range(0, positions).Select(_ => book % 2 == 0 ? random.NextDouble() : random.NextNormal()).ToArray()))];
    }
}
