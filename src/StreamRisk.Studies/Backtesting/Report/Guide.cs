using StreamRisk.MarketData;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>How to read each part of the report.</summary>
internal static class Guide
{
    public const string Breaches =
        "A correct model's line wanders about zero, and its breaches are spread evenly. "
        + "For the 99% VaR of one bar, a count in amber or red lies in that Basel zone for its period.";

    public const string Tests =
        "Kupiec tests the number of breaches; independence (Christoffersen), whether one follows another; conditional coverage, both; "
        + "dynamic quantile, whether the last four bars or the VaR predict them. These p-values are large-sample ones, each taken alone. "
        + "Red marks what rejects the model, by an exact test that allows for all the others, and amber a reservation. "
        + "Basel's zones exist only for the 99% VaR of one bar. "
        + "The ES ratio is the mean loss on breaches over their mean ES, and should be near 1. "
        + "Z₂ should be near 0, and is negative when the ES is too low. "
        + "Pinball loss scores the VaR, and Fissler–Ziegel (FZ) loss the VaR and ES together: the lowest is best, and is in bold.";

    public const string Comparisons =
        "Diebold–Mariano statistics. A negative one says that the model of the row had the lower loss. "
        + "Those in colour are significant at 5%; the others may be chance.";

    public const string Attribution =
        "A position's component ES is its mean loss over the book's worst scenarios. The components add up to the book's ES, "
        + "and a negative one is a hedge.";

    public const string Run =
        "A refused fit leaves the last good one in place. Health alarms are the model breaches that the monitor would have opened. "
        + "To check that the files beside this report are unchanged, run streamrisk verify on their folder.";

    public static string Verdicts(int tests) =>
        "A model is rejected when its breaches are too many, too few, clustered, or far from their ES, beyond what chance explains among "
        + $"the {Prose.Count(tests, "test")} of this run. If every model is correct, at most 1 run in 20 rejects any. Weaker evidence is a reservation. "
        + "Too bold means that a model understates the risk, and too cautious that it overstates it. "
        + "The model to use is chosen by pinball loss at the first horizon, with each book and confidence counting alike.";
}
