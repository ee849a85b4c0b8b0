using StreamRisk.Benchmarks.Derivatives;
using StreamRisk.Engine.Messages;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Specification;
using StreamRisk.Pricing.Curves;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Studies.Backtesting;

/// <summary>The short form of the <c>option-evidence</c> benchmark.</summary>
public class RolledBooksTests
{
    private static readonly ModelSpec Quick = new() { Estimation = Estimation.Mle, Scenarios = 2048, RefitEvery = 250 };

    [Fact]
    public void Index_options_through_2018_and_2020_beat_historical_simulation() =>
        AssertBeatsHistory(IndexOptionBooks.Read(Repository.Shared("data/spx-vix.csv")), from: new(2017, 6, 1), days: 900);

    [Fact]
    public void Euro_notes_from_negative_rates_through_2022_beat_historical_simulation() =>
        AssertBeatsHistory(BondBooks.Read("euro", Repository.Shared("data/euro-aaa-zero-rates.csv"), CurveQuotes.Zero), from: new(2020, 9, 1), days: 700);

    [Fact]
    public void Quoted_options_are_scored_on_what_their_quotes_made()
    {
        var books = QuotedOptionBooks.Read(Repository.Shared("data/goog-options-2011.csv.gz"));
        var scores = (books with { Days = books.Days[..55] }).Run(new() { Kind = ModelKind.Hs }).FindAll(score => score.Confidence.Level == 0.99);
        Assert.Equal(4 * 24, scores.Count);
        Assert.All(scores, score =>
        {
            var day = books.Days.FindIndex(each => each.Stamp == score.Time);
            Assert.Equal(QuotedOptionBooks.Pnl(score.Book, books.Days[day - 1], books.Days[day]), score.Outcome.Pnl, 1e-6);
        });
    }

    private static void AssertBeatsHistory(RolledBooks all, DateOnly from, int days)
    {
        var books = all with { Settings = all.Settings with { Horizons = [1] }, Days = all.Days.GetRange(all.Days.FindIndex(day => day.Date >= from) - all.Train, all.Train + days) };
        List<Score> Scores(ModelSpec model) => books.Run(model).FindAll(score => score.Confidence.Level == 0.99 && !score.Outcome.IsFlat);
        static double Pinball(List<Score> scores) => scores.Average(score => Losses.Pinball(score.Outcome, score.Confidence));

        var own = Scores(Quick);
        Assert.InRange(own.Count(score => score.Outcome.Breached) / (double)own.Count, 0.004, 0.02);
        Assert.InRange(Pinball(own) / Pinball(Scores(new() { Kind = ModelKind.Hs })), 0, 0.95);
    }
}
