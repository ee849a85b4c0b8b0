using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>Prints the tables of docs/evidence.md. Levels 0 and 2 are 95% and 99%.</summary>
internal static class Evidence
{
    private static readonly ModelSpec Default = new();

    /// <summary>The default model beside the baselines.</summary>
    public static void Baselines()
    {
        foreach (var market in PublicMarkets.All())
        {
            ModelKind[] baselines = [ModelKind.Dcc, ModelKind.Ewma, ModelKind.Hs];
            List<(string, ModelSpec)> models = [("default", Default), .. baselines.Select(kind => (Names.Of(kind), Default with { Kind = kind }))];
            Compare(market, market.Slots[0].Count > 1 ? [.. models, ("no seasonality", Default with { Seasonality = false })] : models);
        }
    }

    /// <summary>One setting changed at a time. For speed, from a quarter of the scenarios and maximum-likelihood marginals.</summary>
    public static void Variants()
    {
        var basis = Default with { Scenarios = 4096, Estimation = Estimation.Mle };
        foreach (var market in PublicMarkets.All().Where(market => market.Symbols.Count > 1))
        {
            Compare(market,
            [
                ("basis", basis),
                ("name: vine", basis with { Kind = ModelKind.Vine }),
                ("commonVolatility: false", basis with { CommonVolatility = false }),
            ]);
        }
    }

    private static void Compare(Market market, List<(string Name, ModelSpec Spec)> models)
    {
        Console.WriteLine($"{market.Name}, {market.Returns.Length - market.Train} bars. Each pair is 95% / 99%.");
        Console.WriteLine("| model | pinball × 10⁴ | Fissler–Ziegel | breaches, % | Kupiec p | independence p | conditional coverage p | Diebold–Mariano p "
            + "| long-short: pinball over the first row's | breaches, % | concentrated: the same | breaches, % |");
        Outcome[][][]? first = null;
        foreach (var (name, spec) in models)
        {
            var outcomes = market.Backtest(spec);
            Console.WriteLine(Row(name, market, outcomes, first ??= outcomes));
            if (market.Slots[0].Count > 1)
            {
                var byHour = outcomes[0][2].Zip(market.Slots[market.Train..]).GroupBy(bar => bar.Second.Index).OrderBy(hour => hour.Key);
                var rates = byHour.Select(hour => Invariant($"{100.0 * hour.Count(bar => bar.First.Breached) / hour.Count():F1}"));
                Console.WriteLine($"  99% breaches by hour, %: {string.Join(' ', rates)}");
            }
        }
    }

    private static string Row(string name, Market market, Outcome[][][] outcomes, Outcome[][][] first)
    {
        static BacktestStatistics Statistics(Outcome[][][] run, int book, int level) => BacktestStatistics.Of(run[book][level], Confidence.Defaults[level]);
        static string Pair(string format, Func<int, double?> figure) =>
            string.Join(" / ", new[] { 0, 2 }.Select(level => figure(level)?.ToString(format, null) ?? "–"));
        string Long(string format, Func<BacktestStatistics, double?> figure) => Pair(format, level => figure(Statistics(outcomes, 0, level)));
        string Group(string kind)
        {
            var books = market.Books.Index().Where(book => book.Item.Kind == kind).Select(book => book.Index).ToArray();
            return Pair("F3", level => books.Average(book => Statistics(outcomes, book, level).Pinball / Statistics(first, book, level).Pinball))
                + " | " + Pair("F2", level => books.Average(book => 100 * Statistics(outcomes, book, level).BreachRate));
        }

        var against = Pair("F2", level => DieboldMariano.Test(outcomes[0][level].Zip(first[0][level],
            (own, other) => Losses.Pinball(own, Confidence.Defaults[level]) - Losses.Pinball(other, Confidence.Defaults[level])))?.PValue);
        string[] cells =
        [
            name, Long("F3", all => 1e4 * all.Pinball), Long("F3", all => all.FisslerZiegel), Long("F2", all => 100 * all.BreachRate),
            Long("F2", all => all.Kupiec.PValue),
            Long("F2", all => all.Independence.PValue), Long("F2", all => all.ConditionalCoverage.PValue), against,
            Group("long-short"), Group("concentrated"),
        ];
        return $"| {string.Join(" | ", cells)} |";
    }
}
