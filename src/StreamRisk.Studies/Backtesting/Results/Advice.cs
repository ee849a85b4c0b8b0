using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>A <see cref="Recommendation"/> in plain sentences.</summary>
internal sealed class Advice(Recommendation recommendation)
{
    private readonly IReadOnlyList<Placing> ranking = recommendation.Ranking;

    public string Headline => recommendation.Choice switch
    {
        null => "No model can be recommended",
        { } only when ranking.Count == 1 => $"Only {only.Model} was tried",
        { BooksTooBold: > 0 } bold => $"Use {bold.Model}, with care",
        { } choice => $"Use {choice.Model}",
    };

    public IReadOnlyList<string> Reasons => recommendation.Choice switch
    {
        null => [$"A choice takes {Fault.EnoughBars} scored periods that the models share, and a model that ran on every book."],
        { } only when ranking.Count == 1 => ["No other model ran on every book. Name others in --models to compare them.", .. Cautions(only)],
        { } choice => [Ground(choice), .. Rivals(choice), .. Cautions(choice)],
    };

    /// <summary>The evidence in a few words, for a table of many books.</summary>
    public string Lead => recommendation.Choice switch
    {
        null => "too few periods",
        _ when ranking.Count == 1 => "the only model",
        { } choice when choice != ranking[0] => $"within noise of {ranking[0].Model}, which is too bold",
        _ when ranking.Skip(1).All(rival => rival.MeasurablyWorse) => "lowest loss, beyond noise",
        _ => $"lowest loss, within noise of {Joined([.. ranking.Skip(1).Where(rival => !rival.MeasurablyWorse).Select(rival => rival.Model)])}",
    };

    private static string Excess(Placing placing) => $"{Numbers.Percent(placing.ExcessLoss, 1)} more loss, {Fault.P(placing.PValue)}";

    private static string Listed(IEnumerable<Placing> placings) => Joined([.. placings.Select(placing => $"{placing.Model} ({Excess(placing)})")]);

    private static string Joined(string[] items) => items.Length > 1 ? $"{string.Join(", ", items[..^1])} and {items[^1]}" : items[0];

    private string Ground(Placing choice) => choice == ranking[0]
        ? $"It has the lowest loss of the {ranking.Count} models{(recommendation.Books > 1 ? $", over all {recommendation.Books} books" : "")}."
        : $"{ranking[0].Model} has the lowest loss, but is rejected as too bold{On(ranking[0].BooksTooBold)}. "
            + $"{choice.Model} is not, and is within noise of it ({Excess(choice)}).";

    private IEnumerable<string> Rivals(Placing choice)
    {
        var byWorse = ranking.Skip(1).Where(rival => rival != choice).ToLookup(rival => rival.MeasurablyWorse);
        if (byWorse.Contains(false))
        {
            yield return $"The lead of {ranking[0].Model} over {Listed(byWorse[false])} is within noise, and may be luck.";
        }

        if (byWorse.Contains(true))
        {
            yield return $"{ranking[0].Model} is measurably better than {Listed(byWorse[true])}.";
        }
    }

    private IEnumerable<string> Cautions(Placing choice)
    {
        if (choice.BooksTooBold > 0)
        {
            yield return $"{choice.Model} is rejected as too bold{On(choice.BooksTooBold)}, so expect more or larger losses than it states.";
            if (ranking.FirstOrDefault(rival => rival.BooksTooBold == 0) is { } safer)
            {
                yield return $"If that matters more than loss, use {safer.Model}: it is the best that is not too bold.";
            }
        }

        if (choice.BooksTooCautious > 0)
        {
            yield return $"{choice.Model} is rejected as too cautious{On(choice.BooksTooCautious)}, so it overstates that risk.";
        }
    }

    private string On(int books) => recommendation.Books > 1 ? $" on {books} of {recommendation.Books} books" : "";
}
