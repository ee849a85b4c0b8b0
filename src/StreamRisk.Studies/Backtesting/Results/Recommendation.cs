using StreamRisk.Models.Backtests;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>One model's record on one book, as far as the choice between models needs it.</summary>
/// <param name="Tracks">Those of the first horizon, by confidence.</param>
internal sealed record Showing(string Model, IReadOnlyList<Track> Tracks, Lean? RejectedAs);

/// <summary>A model's place by loss.</summary>
/// <param name="ExcessLoss">Over the lowest, as a fraction of that.</param>
/// <param name="PValue">Of that excess, with allowance for the number of models. 1 for the model with the lowest loss.</param>
/// <param name="BooksTooBold">The number on which it is rejected as such.</param>
internal sealed record Placing(string Model, double ExcessLoss, double PValue, int BooksTooBold, int BooksTooCautious)
{
    public bool MeasurablyWorse => PValue <= TrialFamily.ErrorRate;
}

/// <summary>Which model to use for some books: that with the lowest loss, unless it is too bold and a safer one is not measurably worse.</summary>
/// <param name="Ranking">Lowest loss first, of the models that ran on all the books. Empty with too few periods to compare them on.</param>
internal sealed record Recommendation(IReadOnlyList<Placing> Ranking, int Books)
{
    public Placing? Choice => Ranking.Where(placing => !placing.MeasurablyWorse).OrderBy(placing => placing.BooksTooBold > 0).FirstOrDefault();

    /// <param name="books">For each, the showing of each model.</param>
    public static Recommendation For(IReadOnlyList<IReadOnlyList<Showing>> books)
    {
        var rivals = books.SelectMany(book => book).GroupBy(showing => showing.Model).Select(model => model.ToArray())
            .Where(showings => showings.Length == books.Count).ToList();
        var losses = new LossTable(
            from book in Enumerable.Range(0, rivals.Count > 0 ? books.Count : 0)
            from level in Enumerable.Range(0, rivals[0][book].Tracks.Count)
            select rivals.ConvertAll(rival => rival[book].Tracks[level]));
        if (losses.IsEmpty)
        {
            return new([], books.Count);
        }

        int[] order = [.. Enumerable.Range(0, rivals.Count).OrderBy(losses.Total)];
        var lowest = losses.Total(order[0]);

        // Any rival might have led a model by luck. A two-sided p-value already allows for two of them.
        var allowance = Math.Max(1, (rivals.Count - 1) / 2.0);
        Placing Place(int model) => new(
            rivals[model][0].Model,
            lowest > 0 ? losses.Total(model) / lowest - 1 : 0,
            Math.Min(1, allowance * losses.PValue(model, order[0])),
            rivals[model].Count(showing => showing.RejectedAs == Lean.TooBold),
            rivals[model].Count(showing => showing.RejectedAs == Lean.TooCautious));

        return new([.. order.Select(Place)], books.Count);
    }
}
