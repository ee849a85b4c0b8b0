using StreamRisk.Models.Specification;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>Prints the tables of docs/evidence.md, for the sets that <c>STREAMRISK_SETS</c> lists or else for the six that are pooled.</summary>
internal static class Evidence
{
    // Larger sets take maximum-likelihood marginals and a quarter of the scenarios, for speed.
    private const int MostForFullModel = 30;

    private static readonly string[] Development = ["etf12", "dow", "world", "us100"], SetAside = ["currencies", "us450"];

    public static void Run()
    {
        var names = Environment.GetEnvironmentVariable("STREAMRISK_SETS")?.Split(',') ?? [.. Development, .. SetAside];
        var bySet = new Dictionary<string, KindScore[]>();
        foreach (var market in PublicMarkets.Named(names))
        {
            bySet[market.Name] = Score(market);
        }

        (string Title, string[] Sets)[] pools = [("development", Development), ("set aside", SetAside), ("all", [.. Development, .. SetAside])];
        foreach (var (title, sets) in pools.Where(pool => pool.Sets.All(bySet.ContainsKey)))
        {
            Print(title, [.. sets.SelectMany(set => bySet[set])]);
        }
    }

    private static KindScore[] Score(Market market)
    {
        var spec = market.Symbols.Count > MostForFullModel ? new ModelSpec { Scenarios = 4096, Estimation = Estimation.Mle } : new();
        var books = TrialBooks.Of(market);
        var own = Trial.Run(market, books, spec);
        var scores = KindScore.Of(own, Trial.Run(market, books, spec with { Kind = ModelKind.Dcc }), Trial.Run(market, books, spec with { Kind = ModelKind.Fhs }));
        Print($"{market.Name}, {market.Returns.Length - market.Train} bars", scores);
        foreach (var trial in own.Take(Trial.Levels.Length))
        {
            PrintLongBook(market, trial);
        }

        return scores;
    }

    private static void Print(string title, KindScore[] scores)
    {
        Console.WriteLine($"{title}. Each pair is 95% / 99%.");
        Console.WriteLine("| books | breaches over expected | loss over `dcc` | loss over `fhs` | books rejected | of |");
        foreach (var kind in scores.GroupBy(score => score.Kind))
        {
            PrintRow(Names.Of(kind.Key), [.. kind]);
        }

        PrintRow("all", scores);
    }

    private static void PrintRow(string name, KindScore[] scores)
    {
        var byLevel = scores.GroupBy(score => score.Confidence).ToArray();
        string Pair(Func<IEnumerable<KindScore>, FormattableString> figure) => string.Join(" / ", byLevel.Select(level => Invariant(figure(level))));

        string[] cells =
        [
            name,
            Pair(level => $"{level.Sum(score => score.Breaches) / level.Sum(score => score.Expected):F2}"),
            Pair(level => $"{level.Average(score => score.OverDcc):F3}"),
            Pair(level => $"{level.Average(score => score.OverFhs):F3}"),
            Pair(level => $"{level.Sum(score => score.Rejected)}"),
            $"{byLevel[0].Sum(score => score.Books)}",
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    private static void PrintLongBook(Market market, Trial trial)
    {
        var byTimeOfDay = trial.Bars.GroupBy(bar => market.Slots[bar.Bar].Index).OrderBy(slot => slot.Key)
            .Select(slot => Invariant($"{100.0 * slot.Count(bar => bar.Outcome.Breached) / slot.Count():F2}"));
        Console.WriteLine(Invariant($"  long book at {trial.Confidence.Level}: pinball × 10⁴ {1e4 * trial.Pinball:F3}, {trial.Breaches} breaches")
            + $"; by time of day, %: {string.Join(' ', byTimeOfDay)}");
    }
}
