using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Ledger;

/// <summary>What a line had earned in a trading day by a close.</summary>
internal sealed record Settled(DateTime DayStart, DateTime Through, double Earned);

internal sealed record LineState(string Symbol, IReadOnlyList<Change> Changes, Settled? Settled = null);

/// <summary>The changes of one book's position in one symbol, in the order in which they hold.</summary>
/// <param name="factor">Null unless the symbol is one of the universe's.</param>
internal sealed class Line(string symbol, Factor? factor, LineState? saved)
{
    // Clocks of producers differ by this much, and then the order in the partition is the true one.
    private static readonly TimeSpan Skew = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MemoryOfClosed = TimeSpan.FromDays(7);

    private readonly List<Change> changes = [.. (saved?.Changes ?? []).Select(change => change with { })];

    public string Symbol => symbol;

    /// <summary>Of its listing, or −1 if it has none.</summary>
    public int Index { get; set; } = -1;

    public IReadOnlyList<Change> Changes => changes;

    /// <summary>For money that is restored on each bar, whose P&amp;L depends on the path.</summary>
    public Settled? Settled { get; set; } = saved?.Settled;

    /// <summary>The number of changes that hold by this moment.</summary>
    public int CountThrough(Moment moment) => Sorted.CountWhile(changes, moment, static (change, limit) => change.At <= limit);

    /// <summary>The quantity after so many changes, in original shares.</summary>
    public double SharesAfter(int count) => HoldingAfter(count) is { } change && factor is not null
        ? change.Quantity / factor.Adjustments.SharesAt(change.Counted ?? (change.At.Time == default ? factor.Basis : change.At.Time))
        : AmountAfter(count);

    /// <summary>The quantity after so many changes, as it was sent.</summary>
    public double AmountAfter(int count) => HoldingAfter(count)?.Quantity ?? 0;

    public void Add(Change change)
    {
        if (change.Placement == Placement.Floating && changes.FindLast(other => other is { Placement: not Placement.Given, Configured: false }) is { At: var before } last
            && last.Partition == change.Partition && before.Offset < change.At.Offset && before.Written > change.At.Written && before.Written - change.At.Written <= Skew)
        {
            change.At = new(before.Written, before.Written, change.At.Offset);
        }

        changes.Insert(CountThrough(change.At), change);
    }

    /// <summary>After changes were given other times. One that named no time never holds after one that was written later.</summary>
    public void Reorder()
    {
        if (changes.Count > 1)
        {
            var latest = DateTime.MaxValue;
            foreach (var change in changes.Where(change => change.Placement != Placement.Given).OrderByDescending(change => (change.At.Written, change.At.Offset)))
            {
                latest = change.At.Time < latest ? change.At.Time : latest;
                change.At = change.At with { Time = latest };
            }

            Change[] ordered = [.. changes.OrderBy(change => change.At)];
            changes.Clear();
            changes.AddRange(ordered);
        }
    }

    /// <summary>
    /// Of the changes before a trading day, keeps the last, so that an older one that comes late is known to be replaced. False for
    /// a position that was closed long ago in anything but a symbol of the universe, since there is no end to those.
    /// </summary>
    public bool BeginDay(DateTime start)
    {
        var before = CountThrough(Moment.Through(start));
        var kept = before > 0 && changes[before - 1].Withdraws ? 2 : 1;
        changes.RemoveRange(0, Math.Max(before - kept, 0));
        return factor is not null || AmountAfter(changes.Count) != 0 || start - changes[^1].At.Time <= MemoryOfClosed;
    }

    /// <summary>Puts these in the place of the changes from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public void Replace(int start, int end, IEnumerable<Change> others)
    {
        changes.RemoveRange(start, end - start);
        changes.InsertRange(start, others);
    }

    public LineState Save() => new(symbol, [.. changes.Select(change => change with { })], Settled);

    private Change? HoldingAfter(int count) =>
        count == 0 ? null : count > 1 && changes[count - 1].Withdraws && !changes[count - 2].Configured ? changes[count - 2] : changes[count - 1];
}
