using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Ledger;

/// <summary>
/// Settles in whose shares each option's strike is. A name of the desk's own keeps those of its first position. An OCC symbol spells its
/// strike, so after a split it is another contract's, and the positions that are held tell which of the two is meant.
/// </summary>
internal sealed class StrikeBases(Market market, Instruments instruments)
{
    /// <summary>For each change, in the order of their times. True if its option is no longer what it was.</summary>
    /// <param name="lines">All those of its option.</param>
    public bool Take(Entry entry, IEnumerable<Line> lines)
    {
        var (_, line, change) = entry;
        if (OptionOf(line.Index) is not { } option)
        {
            return false;
        }

        if (line.CountThrough(change.At) is >= 2 and var count && line.Changes[count - 2] is var before && before.Quantity == change.Quantity && !ReferenceEquals(before, change))
        {
            change.Repeats = before.TakenOn;
        }

        return IsSpelled(line.Index) ? Resolve(line.Index, lines, change.At.Time)
            : change.TakenOn < option.Basis && Rebase(line.Index, change.TakenOn, isInDoubt: false);
    }

    /// <summary>From the positions at a time. True if the option is no longer what it was.</summary>
    public bool Resolve(int listing, IEnumerable<Line> lines, DateTime time)
    {
        if (OptionOf(listing) is not { } option || !IsSpelled(listing) || !market.Factors[option.Option.Underlying].Adjustments.HasSplits)
        {
            return false;
        }

        var bases = (from line in lines
                     let count = line.CountThrough(Moment.Through(time))
                     where line.AmountAfter(count) != 0
                     select line.Changes[count - 1].TakenOn).DistinctBy(option.SharesAt).ToList();
        return bases.Count > 0 && Rebase(listing, bases.Min(), isInDoubt: bases.Count > 1);
    }

    /// <summary>Whether this position was in the contract that had its name before a split, or after one.</summary>
    public bool IsOfAnotherContract(int listing, Change change) =>
        change.Quantity != 0 && OptionOf(listing) is { } option && option.SharesAt(change.TakenOn) != option.Shares && IsSpelled(listing);

    private HeldOption? OptionOf(int listing) => listing < 0 ? null : instruments.Listings[listing].Derived as HeldOption;

    private bool IsSpelled(int listing) => OccSymbol.Parse(instruments.NameOf(listing)) is not null;

    private bool Rebase(int listing, DateTime basis, bool isInDoubt)
    {
        var option = OptionOf(listing)!;
        var changes = option.SharesAt(basis) != option.Shares || isInDoubt != option.Doubt is not null;
        if (changes || basis < option.Basis)
        {
            instruments.Derived.Rebase(listing, basis == default ? null : basis, isInDoubt);
        }

        return changes;
    }
}
