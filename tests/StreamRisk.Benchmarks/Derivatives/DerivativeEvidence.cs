using StreamRisk.Engine.Messages;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Specification;
using StreamRisk.Pricing.Curves;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>Prints the backtests of docs/options.md, for the sets that <c>STREAMRISK_SETS</c> lists or else for all four.</summary>
internal static class DerivativeEvidence
{
    private static readonly double[] Levels = [0.95, 0.99];

    private static readonly Dictionary<string, Func<string, RolledBooks>> Sets = new()
    {
        ["spx"] = folder => IndexOptionBooks.Read(Path.Combine(folder, "spx-vix.csv")),
        ["goog"] = folder => QuotedOptionBooks.Read(Path.Combine(folder, "goog-options-2011.csv.gz")),
        ["treasury"] = folder => BondBooks.Read("Treasuries", Path.Combine(folder, "us-treasury-par-yields.csv"), CurveQuotes.Par),
        ["euro"] = folder => BondBooks.Read("euro AAA", Path.Combine(folder, "euro-aaa-zero-rates.csv"), CurveQuotes.Zero),
    };

    public static void Run()
    {
        if (Environment.GetEnvironmentVariable("STREAMRISK_DATA") is not { } folder)
        {
            Console.WriteLine("no public data: STREAMRISK_DATA is not set");
            return;
        }

        var chosen = Environment.GetEnvironmentVariable("STREAMRISK_SETS")?.Split(',');
        foreach (var (name, read) in Sets.Where(set => chosen?.Contains(set.Key) != false))
        {
            var books = read(folder);
            var own = books.Run(new());
            var historical = books.Run(new() { Kind = ModelKind.Hs });
            if (name == "goog")
            {
                own = OnRealPnl(own, books);
                historical = OnRealPnl(historical, books);
            }

            foreach (var horizon in books.Settings.Horizons)
            {
                Print($"{books.Name}, horizon {horizon}", own.FindAll(score => score.Horizon == horizon), historical.FindAll(score => score.Horizon == horizon));
            }

            PrintFebruary2018(own, historical);
        }
    }

    private static void Print(string title, List<Score> own, List<Score> historical)
    {
        var rivals = historical.ToDictionary(score => (score.Book, score.Time, score.Confidence));
        var pairs = own.Where(score => !score.Outcome.IsFlat && rivals.ContainsKey((score.Book, score.Time, score.Confidence)))
            .Select(score => (Own: score, Rival: rivals[(score.Book, score.Time, score.Confidence)])).ToList();
        Console.WriteLine($"{title}. Each pair is 95% / 99%.");
        Console.WriteLine("| book | periods | breached, % | by `hs` | pinball loss over `hs` |");
        foreach (var book in pairs.GroupBy(pair => pair.Own.Book))
        {
            PrintRow(book.Key, [.. book]);
        }

        PrintRow("pooled", pairs);
    }

    // The pooled ratio is the mean of the books', so that each counts alike whatever its size.
    private static void PrintRow(string name, List<(Score Own, Score Rival)> pairs)
    {
        static double Pinball(Score score) => Losses.Pinball(score.Outcome, score.Confidence);
        string Pair(Func<List<(Score Own, Score Rival)>, FormattableString> figure) =>
            string.Join(" / ", Levels.Select(level => Invariant(figure(pairs.FindAll(pair => pair.Own.Confidence.Level == level)))));
        string[] cells =
        [
            name,
            Invariant($"{pairs.Count(pair => pair.Own.Confidence.Level == Levels[0]):N0}"),
            Pair(days => $"{100.0 * days.Count(day => day.Own.Outcome.Breached) / days.Count:F2}"),
            Pair(days => $"{100.0 * days.Count(day => day.Rival.Outcome.Breached) / days.Count:F2}"),
            Pair(days => $"{days.GroupBy(day => day.Own.Book).Average(book => book.Sum(day => Pinball(day.Own)) / book.Sum(day => Pinball(day.Rival))):F3}"),
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    private static List<Score> OnRealPnl(List<Score> scores, RolledBooks books)
    {
        var places = books.Days.Index().ToDictionary(day => day.Item.Stamp, day => day.Index);
        var real = scores.ConvertAll(score =>
            score with { Outcome = score.Outcome with { Pnl = QuotedOptionBooks.Pnl(score.Book, books.Days[places[score.Time] - 1], books.Days[places[score.Time]]) } });
        var gaps = scores.Zip(real, (own, other) => Math.Abs(own.Outcome.Pnl - other.Outcome.Pnl)).ToList();
        Console.WriteLine(Invariant($"The engine's P&L is within a cent of that of the quotes in {gaps.Count(gap => gap < 0.01)} of {gaps.Count} scores."));
        return real.FindAll(score => double.IsFinite(score.Outcome.Pnl));
    }

    private static void PrintFebruary2018(List<Score> own, List<Score> historical)
    {
        bool IsShown(Score score) => score is { Book: IndexOptionBooks.ShortPut, Horizon: 1, Confidence.Level: 0.99 } && score.Time >= new DateTime(2018, 1, 30) && score.Time <= new DateTime(2018, 2, 9);
        foreach (var (score, rival) in own.Where(IsShown).Zip(historical.Where(IsShown)))
        {
            Console.WriteLine(Invariant($"| {score.Time:d MMMM} | {score.Outcome.Var:N0} | {score.Outcome.Es:N0} | {rival.Outcome.Var:N0} | {score.Outcome.Pnl:N0} |"));
        }
    }
}
