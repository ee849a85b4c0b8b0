namespace StreamRisk.Models.Backtests;

/// <summary>
/// Tests that are judged together (Holm, 1979). However many they are, and however they depend on each other, the chance that
/// any of them speaks against a correct model is at most <see cref="ErrorRate"/>.
/// </summary>
internal sealed class TrialFamily
{
    public const double ErrorRate = 0.05;

    private readonly Dictionary<double, double> adjusted = [];

    public TrialFamily(IEnumerable<Trial> trials)
    {
        double[] ascending = [.. trials.Select(trial => trial.PValue).Order()];
        Count = ascending.Length;
        double highest = 0;
        foreach (var (rank, p) in ascending.Index())
        {
            highest = Math.Max(highest, Math.Min(1, (Count - rank) * p));
            adjusted.TryAdd(p, highest);
        }
    }

    public int Count { get; }

    /// <summary>The p-value of a member, with allowance for all the others.</summary>
    public double AdjustedPValue(Trial member) => adjusted[member.PValue];

    public bool IsSignificant(Trial member) => AdjustedPValue(member) <= ErrorRate;

    public bool Rejects(Trial member) => IsSignificant(member) && !member.IsSlight;
}
