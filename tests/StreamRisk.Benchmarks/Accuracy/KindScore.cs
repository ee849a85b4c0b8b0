using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>How the default model did on one set's books of one kind, at one confidence.</summary>
/// <param name="Rejected">The books whose count of breaches fails Kupiec's test at 5%.</param>
/// <param name="OverDcc">The mean over the books of its pinball loss over that of <c>dcc</c>.</param>
internal sealed record KindScore(BookKind Kind, Confidence Confidence, int Books, int Rejected, int Breaches, double Expected, double OverDcc, double OverFhs)
{
    /// <summary>The three models' trials are in the same order.</summary>
    public static KindScore[] Of(Trial[] own, Trial[] dcc, Trial[] fhs) =>
    [
        .. own.Zip(dcc, fhs).GroupBy(book => (book.First.Book.Kind, book.First.Confidence)).Select(books => new KindScore(
            books.Key.Kind,
            books.Key.Confidence,
            books.Count(),
            books.Count(book => Kupiec.Test(book.First.Breaches, book.First.Bars.Count, books.Key.Confidence).PValue < 0.05),
            books.Sum(book => book.First.Breaches),
            books.Sum(book => book.First.ExpectedBreaches),
            books.Average(book => book.First.Pinball / book.Second.Pinball),
            books.Average(book => book.First.Pinball / book.Third.Pinball))),
    ];
}
