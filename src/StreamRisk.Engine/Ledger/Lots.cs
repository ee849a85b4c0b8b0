using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Ledger;

/// <summary>Bounds a busy line by merging its oldest trades. That keeps their P&amp;L, which is linear in each one's price and in its price times its rate.</summary>
internal sealed class Lots(Market market, Instruments instruments, BarQueue bars)
{
    private const int MostChanges = 512;
    private const int FewestMerged = MostChanges / 8;

    /// <summary>If this trade's line is too long, a run of its old trades becomes one purchase and one sale.</summary>
    public void MergeBefore(Entry entry)
    {
        var (account, line, trade) = entry;
        if (line.Changes.Count <= MostChanges || account.Rebalanced || instruments.OpenedAt(line.Index) is not { } opened)
        {
            return;
        }

        var closed = market.Closed!;
        var today = bars.First is { } open ? closed.Then(open.Bar) : closed;
        var adjustments = instruments.IsDerived(line.Index) ? new([]) : market.Factors[line.Index].Adjustments;
        var bounds = new Bounds(today.DayStart, [opened, closed.Previous ?? default, closed.Last.End, today.Last.End], adjustments);
        if (bounds.IsQuotedToday(trade) && FindRun(line.Changes, bounds) is var (start, end))
        {
            // The first stays as it is, because its size depends on the position before it, which a late split or position may still change.
            line.Replace(start + 1, end, Merge(line.Changes[start].Quantity, [.. line.Changes.Take((start + 1)..end)]));
            account.Changed();
        }
    }

    private static (int Start, int End)? FindRun(IReadOnlyList<Change> changes, Bounds bounds)
    {
        var old = changes.Count - MostChanges / 2;
        for (int start = 0, end; start < old; start = end)
        {
            var stretch = bounds.StretchOf(changes[start]);
            end = start + 1;
            while (stretch is not null && end < old && bounds.StretchOf(changes[end]) == stretch)
            {
                end++;
            }

            if (end - start >= FewestMerged)
            {
                return (start, end);
            }
        }

        return null;
    }

    // Both take the moment of the last trade, so that the position between them is never held.
    private static Change[] Merge(double before, List<Change> trades)
    {
        var lots = trades.Select((trade, i) => new Lot(trade.Quantity - (i == 0 ? before : trades[i - 1].Quantity), trade.Price ?? trade.Fill!.Quoted.Price, trade.Fill!.Rate)).ToList();
        var bought = lots.FindAll(lot => lot.Size > 0);
        var last = trades[^1] with { Merged = true };
        return [AtMean(last with { Quantity = before + bought.Sum(lot => lot.Size) }, bought), AtMean(last, lots.FindAll(lot => lot.Size < 0))];
    }

    private static Change AtMean(Change change, List<Lot> lots)
    {
        var cost = lots.Sum(lot => lot.Size * lot.Price);
        var rate = cost == 0 ? change.Fill!.Rate : lots.Sum(lot => lot.Size * lot.Price * lot.Rate) / cost;
        return lots.Count == 0 ? change : change with { Price = cost / lots.Sum(lot => lot.Size), Fill = change.Fill! with { Rate = rate } };
    }

    private readonly record struct Lot(double Size, double Price, double Rate);

    /// <summary>A time that no close and no action divides.</summary>
    private readonly record struct Stretch(int ClosesBefore, Mark Unit);

    /// <param name="Closes">From which P&amp;L is counted, or will be. The last is the latest.</param>
    private sealed record Bounds(DateTime DayStart, DateTime[] Closes, Adjustments Adjustments)
    {
        /// <summary>An action that is declared later may lie among the trades before the day's first price.</summary>
        public bool IsQuotedToday(Change change) => change.Fill?.Quoted.Time > DayStart;

        /// <summary>Null for a change that is still wanted by itself.</summary>
        public Stretch? StretchOf(Change change)
        {
            var time = change.At.Time;
            if (!IsQuotedToday(change) || change is not { Checked: true, Configured: false, Counted: null } || time > Closes[^1])
            {
                return null;
            }

            var unit = Adjustments.AdjustTraded(new(time, 1));
            return unit == Adjustments.Adjust(change.Fill!.Quoted with { Price = 1 }) ? new(Closes.Count(close => close < time), unit) : null;
        }
    }
}
