using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Studies.Reports;
using static StreamRisk.Studies.Reports.Blocks;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>The parts of the report that say which model to use.</summary>
internal static class AdviceBlocks
{
    /// <summary>Nothing when one model ran alone.</summary>
    public static IEnumerable<Html> Overall(BacktestResult result)
    {
        var advice = new Advice(result.Recommendation);
        var tone = result.Recommendation.Choice switch
        {
            null => Tone.Neutral,
            { BooksTooBold: 0, BooksTooCautious: 0 } => Tone.Good,
            _ => Tone.Warning,
        };
        return result.Summaries.Count > 1 ? [Verdict(tone, advice.Headline, advice.Reasons)] : [];
    }

    /// <summary>Nothing when there is only one book, or one model.</summary>
    public static IEnumerable<Html> ByBook(BacktestResult result)
    {
        Html[] Row(BookResult book, Recommendation recommendation) => [book.Name, Strong(recommendation.Choice?.Model ?? "–"), new Advice(recommendation).Lead];
        return result is { Judged.Count: > 1, Summaries.Count: > 1 }
            ? [Table(["Book", "Model to use", "Why"], result.ByBook.Select(item => Row(item.Book, item.Recommendation)), textColumns: 3)]
            : [];
    }
}
