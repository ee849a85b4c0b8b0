using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Ledger;

/// <summary>Keeps with each trade the market's price and rate of its time, before the tapes are thinned.</summary>
internal sealed class Fills(Market market, Instruments instruments, BarQueue bars, Lots lots)
{
    private readonly PriorityQueue<Entry, Moment> waiting = new();

    /// <summary>Null if the symbol or one of its rates had no price then. A trade of an option or a bond that names its price needs only the rates.</summary>
    public static Fill? At(Market market, Instruments instruments, int symbol, Change change)
    {
        var time = change.At.Time;
        if (instruments.Listings[symbol] is not { Derived: { } derived } listing)
        {
            return instruments.MarkAt(symbol, time) is { Price: not double.NaN } mark ? new(market.Factors[symbol].Tape.At(time)!.Value, mark.Rate) : null;
        }

        var fill = new Fill(new(time, change.Price ?? derived.QuoteAt(new(market, time), change.Exercised)), Valuation.RateOf(listing, new(market, time)));
        return double.IsNaN(fill.Quoted.Price + fill.Rate) ? null : fill;
    }

    /// <summary>For a change whose time is final.</summary>
    public void Add(Entry entry)
    {
        if (entry is { Change.Fill: null, Line.Index: >= 0 })
        {
            waiting.Enqueue(entry, entry.Change.At);
        }
    }

    /// <summary>Fills each trade whose ticks have all come.</summary>
    public void FillDue()
    {
        var complete = bars.Complete;
        while (waiting.TryPeek(out var entry, out var moment) && moment.Time < complete)
        {
            waiting.Dequeue();
            if (entry.Line.Index >= 0 && entry.Change.At.Time > (market.Closed?.DayStart ?? default))
            {
                entry.Change.Fill = At(market, instruments, entry.Line.Index, entry.Change);
                lots.MergeBefore(entry);
            }
        }
    }

    /// <summary>Trades that took the corrected price of a factor, as their own or as a rate, take the new one.</summary>
    public void Correct(Line line, int factor, DateTime corrected)
    {
        var tape = market.Factors[factor].Tape;
        var converts = instruments.Listings[line.Index].Rates?.Any(rate => rate.Factor == factor) == true;
        foreach (var change in line.Changes.Where(change => change is { Fill: not null, Merged: false }))
        {
            if (factor == line.Index && change.Fill!.Quoted.Time == corrected)
            {
                change.Fill = change.Fill with { Quoted = tape.At(corrected) ?? change.Fill.Quoted };
            }

            if (instruments.IsDerived(line.Index) && tape.At(change.At.Time)?.Time == corrected)
            {
                change.Fill = At(market, instruments, line.Index, change);
            }
            else if (converts && tape.At(change.At.Time)?.Time == corrected)
            {
                TakeRate(line, change);
            }
        }
    }

    /// <summary>Other symbols now convert the line's currency.</summary>
    public void Reconvert(Line line)
    {
        foreach (var change in line.Changes.Where(change => change.Fill is not null))
        {
            TakeRate(line, change);
        }
    }

    private void TakeRate(Line line, Change change) =>
        change.Fill = At(market, instruments, line.Index, change) is { } now ? change.Fill! with { Rate = now.Rate } : null;
}
