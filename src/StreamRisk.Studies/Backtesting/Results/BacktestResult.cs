using StreamRisk.MarketData;
using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Backtesting.Plans;

namespace StreamRisk.Studies.Backtesting.Results;

internal sealed record UniverseResult(UniversePlan Plan, IReadOnlyList<ModelResult> Models)
{
    private const int MostDoubts = 20;

    public IEnumerable<ModelResult> Shown => Models.Where(model => model.Contender.Shown);

    /// <summary>What a reader must know of the data, each as a sentence.</summary>
    public IEnumerable<string> Caveats =>
    [
        .. Models[0].Refusals.Select(
            refusal => $"{Prose.Count(refusal.Value, "tick")} of {Prose.Clip(Plan.Settings.Name)} went unused, for the reason \"{refusal.Key}\"."),
        .. Models[0].Incomplete.Select(book =>
            $"{Prose.Count(book.Value, "forecast")} of {Prose.Clip(book.Key)} left out a position that had no price, or too little history. "
                + "So did the P&L that they were scored on."),
        .. Unscored(),
        .. DoubtfulPrices(),
    ];

    private string[] Unscored()
    {
        var scored = Models.SelectMany(model => model.Tracks.Keys).Select(track => track.Book).ToList();
        var others = Models[0].Attributions.Keys.Except(scored).Order(StringComparer.Ordinal).ToList();
        return scored.Count > 0 && others.Count > 0 ? [$"No forecast could be scored, for want of prices or history, of: {Prose.List(others)}."] : [];
    }

    private List<string> DoubtfulPrices()
    {
        var doubts = Models[0].Alarms.Where(alarm => alarm.Measure is "split" or "price").Select(alarm => alarm.Message).OfType<string>().ToList();
        var more = doubts.Count - MostDoubts;
        return more > 0 ? [.. doubts.Take(MostDoubts), $"{Prose.Clip(Plan.Settings.Name)} has {Prose.Count(more, "further price")} in doubt."] : doubts;
    }
}

/// <summary>A model's worst verdict over all the books.</summary>
internal sealed record Summary(string Model, Grade Grade, IReadOnlyList<(BookResult Book, ModelRecord Entry)> Books)
{
    public string Words => Verdict.Words(Grade) + (Worst.Count() is var worst && worst < Books.Count ? $" on {worst} of {Books.Count} books" : "");

    public IEnumerable<string> Reasons =>
        Worst.SelectMany(item => item.Entry.Verdict.Reasons.Select(reason => Books.Count > 1 ? $"{Prose.Clip(item.Book.Name)}: {reason}" : reason));

    private IEnumerable<(BookResult Book, ModelRecord Entry)> Worst => Books.Where(item => item.Entry.Verdict.Grade == Grade);
}

internal sealed class BacktestResult
{
    public BacktestResult(IReadOnlyList<UniverseResult> universes)
    {
        Universes = universes;
        var books = from universe in universes
                    let steps = StepTrack.Of(universe).ToLookup(each => each.Track.Book)
                    from book in universe.Models[0].Attributions.Keys.Order(StringComparer.Ordinal)
                    select BookResult.Of(book, universe.Plan, universe.Models, [.. steps[book]]);
        var scored = books.Where(book => book.Entries.Any(entry => entry.Headline.Outcomes.Count > 0)).ToList();
        Family = new(scored.SelectMany(book => book.Entries).SelectMany(entry => entry.Trials));
        Books = scored.ConvertAll(book => book.JudgedIn(Family));
        var held = Books.Where(book => book.Entries.Any(entry => entry.Headline.Statistics.Bars > 0)).ToList();
        Judged = held.Count > 0 ? held : Books;
        Summaries =
        [
            .. from book in Judged
               from entry in book.Entries
               group (book, entry) by entry.Label into model
               select new Summary(model.Key, model.Max(item => item.entry.Verdict.Grade), [.. model]),
        ];
        Recommendation = Recommendation.For([.. Judged.Select(book => book.Showings)]);
        ByBook = [.. Judged.Select(book => (book, Recommendation.For([book.Showings])))];
    }

    public IReadOnlyList<UniverseResult> Universes { get; }

    /// <summary>Those with a scored forecast.</summary>
    public IReadOnlyList<BookResult> Books { get; }

    /// <summary>Those of them that ever held something, if any did.</summary>
    public IReadOnlyList<BookResult> Judged { get; }

    public IReadOnlyList<Summary> Summaries { get; }

    /// <summary>Every test of the run that could reject a model.</summary>
    public TrialFamily Family { get; }

    /// <summary>For all the judged books together.</summary>
    public Recommendation Recommendation { get; }

    public IReadOnlyList<(BookResult Book, Recommendation Recommendation)> ByBook { get; }

    public IEnumerable<(BookResult Book, ModelRecord Entry)> Entries => Books.SelectMany(book => book.Entries.Select(entry => (book, entry)));

    public bool ScalePassed => !Entries.Any(item => item.Entry.FailedScale);
}
