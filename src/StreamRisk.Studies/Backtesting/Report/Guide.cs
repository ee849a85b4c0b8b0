namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>How to read each part of the report.</summary>
internal static class Guide
{
    public const string Verdicts =
        "A model is rejected when, at any confidence, Kupiec's or Christoffersen's test has p < 0.01 or the ES ratio leaves 0.7 to 1.5, "
        + "or when a vine's median VaR is more than twice that of historical simulation. Weaker evidence is a reservation. "
        + "Each book and confidence is tested on its own, so among many, a correct model will fail a few.";

    public const string Breaches =
        "A correct model's line wanders about zero, and its breaches are spread evenly. "
        + "A count in amber or red lies in that Basel zone for its period.";

    public const string Tests =
        "Kupiec tests the number of breaches; independence (Christoffersen), whether one follows another; conditional coverage, both; "
        + "dynamic quantile, whether the last four bars or the VaR predict them. Amber is p < 0.05 and red is p < 0.01. "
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
}
