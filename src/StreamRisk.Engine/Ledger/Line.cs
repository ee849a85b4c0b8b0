using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Ledger;

/// <summary>What a line had earned in a trading day by a close.</summary>
internal sealed record Settled(DateTime DayStart, DateTime Through, double Earned);

internal sealed record LineState(string Symbol, IReadOnlyList<Change> Changes, Settled? Settled = null);

/// <summary>The changes of one book's position in one symbol, in the order in which they hold.</summary>
/// <param name="index">Of the symbol in the universe, or −1.</param>
internal sealed class Line(string symbol, int index, Factor? factor, LineState? saved)
{
    private const int MostChanges = 512;

    // Clocks of producers differ by this much, and then the order in the partition is the true one.
    private static readonly TimeSpan Skew = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MemoryOfClosed = TimeSpan.FromDays(7);

    private readonly List<Change> changes = [.. (saved?.Changes ?? []).Select(change => change with { })];

    public string Symbol => symbol;

    public int Index => index;

    public IReadOnlyList<Change> Changes => changes;

    /// <summary>For money that is restored on each bar, whose P&amp;L depends on the path.</summary>
    public Settled? Settled { get; set; } = saved?.Settled;

    /// <summary>The number of changes that hold by this moment.</summary>
    public int CountThrough(Moment moment) => Sorted.CountWhile(changes, moment, static (change, limit) => change.At <= limit);

    /// <summary>The quantity after so many changes, in original shares.</summary>
    public double SharesAfter(int count)
    {
        if (count == 0 || factor is null)
        {
            return AmountAfter(count);
        }

        var change = changes[count - 1];
        return change.Quantity / factor.Adjustments.SharesAt(change.Counted ?? (change.At.Time == default ? factor.Basis : change.At.Time));
    }

    /// <summary>The quantity after so many changes, as it was sent.</summary>
    public double AmountAfter(int count) => count == 0 ? 0 : changes[count - 1].Quantity;

    public void Add(Change change)
    {
        if (change.Placement == Placement.Floating && changes.FindLast(other => other.Placement != Placement.Given) is { At: var before }
            && before.Offset < change.At.Offset && before.Written > change.At.Written && before.Written - change.At.Written <= Skew)
        {
            change.At = new(before.Written, before.Written, change.At.Offset);
        }

        changes.Insert(CountThrough(change.At), change);
        Settled = change.At.Time <= Settled?.Through ? null : Settled;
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

        Settled = null;
    }

    /// <summary>Of the changes before a trading day, keeps the last. False if nothing is left that is worth keeping.</summary>
    public bool BeginDay(DateTime start)
    {
        var before = CountThrough(Moment.Through(start));
        changes.RemoveRange(0, Math.Max(before - 1, 0));
        return !(before > 0 && changes is [{ Quantity: 0 } closed] && start - closed.At.Time > MemoryOfClosed);
    }

    /// <summary>Bounds a busy line: its oldest trades that no close divides become one purchase and one sale. True if any did.</summary>
    /// <param name="nextClose">The end of the oldest open bar.</param>
    public bool Merge(ClosedBars? closed, DateTime nextClose)
    {
        if (changes.Count <= MostChanges)
        {
            return false;
        }

        var start = CountThrough(Moment.Through(closed?.DayStart ?? default));
        foreach (var close in (DateTime[])[closed?.Previous ?? default, closed?.Last.End ?? default, nextClose])
        {
            var end = Math.Min(CountThrough(Moment.Through(close)), changes.Count - MostChanges / 2);
            if (end - start >= MostChanges / 8 && Lots.Merge(SharesAfter(start), changes[start..end], factor!.Adjustments) is { } merged)
            {
                changes.RemoveRange(start, end - start);
                changes.InsertRange(start, merged);
                return true;
            }

            start = Math.Max(start, end);
        }

        return false;
    }

    public LineState Save() => new(symbol, [.. changes.Select(change => change with { })], Settled);
}
