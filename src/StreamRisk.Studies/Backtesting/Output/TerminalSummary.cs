using StreamRisk.MarketData;
using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>The main statistics and the verdicts as plain text, one row a line at any width of terminal.</summary>
internal static class TerminalSummary
{
    public const int MostReasons = 6;
    private const int MostBooks = 10;
    private static readonly string[] Header =
        ["model", "level", "bars", "breaches", "expected", "Kupiec p", "Christ. p", "ES ratio", "pinball", "FZ loss"];

    private static readonly string[] StepHeader = ["model", "level", "steps", "breaches", "pinball", "less loss than standing"];

    public static void Write(BacktestResult result, TextWriter output)
    {
        foreach (var book in result.Judged.Take(MostBooks))
        {
            foreach (var tracks in book.Entries.SelectMany(entry => entry.Tracks).GroupBy(track => track.Horizon))
            {
                output.WriteLine(Prose.Clip(book.Name) + (tracks.Key > 1 ? $", in periods of {tracks.Key} bars" : ""));
                Table([Header, .. tracks.OrderByDescending(track => track.Confidence.Level).Select(Row)], output);
            }

            WithinTheDay(book, output);
        }

        if (result.Judged.Count > MostBooks)
        {
            output.WriteLine($"The other {result.Judged.Count - MostBooks} books are in {ResultFiles.Summary}.\n");
        }

        foreach (var summary in result.Summaries)
        {
            output.WriteLine($"{summary.Model}: {summary.Words}");
            foreach (var reason in summary.Reasons.Take(MostReasons))
            {
                output.WriteLine($"  {reason}");
            }
        }

        if (result.Summaries.Count > 1)
        {
            Recommend(result, output);
        }
    }

    private static void WithinTheDay(BookResult book, TextWriter output)
    {
        string[] StepRow(StepTrack steps) =>
        [
            steps.Track.Model, Fault.Percent(steps.Track.Confidence), Numbers.Fixed(steps.Track.Statistics.Bars, 0), Numbers.Percent(steps.Track.Statistics.BreachRate),
            Numbers.Significant(steps.Track.Statistics.Pinball), Numbers.Percent(book.AgainstStanding(steps)?.LossSaved, 1),
        ];

        if (book.Steps.Count > 0)
        {
            output.WriteLine($"{Prose.Clip(book.Name)}, within the day");
            Table([StepHeader, .. book.Steps.OrderByDescending(steps => steps.Track.Confidence.Level).Select(StepRow)], output);
        }
    }

    private static void Recommend(BacktestResult result, TextWriter output)
    {
        var advice = new Advice(result.Recommendation);
        output.WriteLine($"\n{advice.Headline}.");
        foreach (var reason in advice.Reasons)
        {
            output.WriteLine($"  {reason}");
        }

        if (result.ByBook.Count == 1)
        {
            return;
        }

        output.WriteLine(result.ByBook.Count > MostBooks ? $"\nFor the first {MostBooks} books (the others are in {ResultFiles.Metrics}):" : "\nBy book:");
        foreach (var (book, recommendation) in result.ByBook.Take(MostBooks))
        {
            output.WriteLine($"  {Prose.Clip(book.Name)}: {recommendation.Choice?.Model ?? "none"} ({new Advice(recommendation).Lead})");
        }
    }

    private static string[] Row(Track track)
    {
        var statistics = track.Statistics;
        return
        [
            track.Model, Fault.Percent(track.Confidence), Numbers.Fixed(statistics.Bars, 0), Numbers.Fixed(statistics.Breaches, 0),
            Numbers.Fixed(statistics.ExpectedBreaches, 1), Numbers.PValue(statistics.Kupiec.PValue), Numbers.PValue(statistics.Independence.PValue),
            Numbers.Fixed(statistics.EsRatio.Value, 3), Numbers.Significant(statistics.Pinball), Numbers.Fixed(statistics.FisslerZiegel, 4),
        ];
    }

    private static void Table(List<string[]> rows, TextWriter output)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        rows.ForEach(row => output.WriteLine(
            "  " + string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))));
        output.WriteLine();
    }
}
