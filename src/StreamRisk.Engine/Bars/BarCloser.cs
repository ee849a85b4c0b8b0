using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Ticks;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Bars;

/// <summary>What the close of a bar does: it settles P&amp;L, scores the forecasts made for it, moves prices, and feeds the models.</summary>
internal sealed class BarCloser(UniverseParts parts)
{
    private const int BatchOfHistory = 4096;
    private const int MostBarsSearched = 1000;

    public void Close(IEngineOutput output)
    {
        var bar = parts.Bars.Close();
        var (before, valuation) = (parts.Market.Value(null), parts.Market.Value(bar));
        var accounts = parts.Accounts(valuation, bar);
        foreach (var book in parts.Books.All)
        {
            book.Ledger = accounts.Of(book);
            if (parts.Models.Main.Scenarios(0) is { } scenarios)
            {
                parts.Changes.MeasurePositions(book, before.UnitValues, scenarios);
            }
        }

        parts.Scorer.Close(parts.Books.All, valuation, bar.Bar.End, output);
        foreach (var (symbol, split) in Observe(bar, history: false).Index().Where(entry => entry.Item != 1))
        {
            parts.Books.Split(parts.Settings.Symbols[symbol], split);
        }

        parts.Models.ScheduleFits(immediate: false);
        parts.ForecastOwed = true;
    }

    /// <summary>Closes the bars of a history for the models alone. Gives their number.</summary>
    public int Remember(IEnumerable<Tick> history, TickRefused refuse)
    {
        var (gate, count) = (new TickGate(parts.Settings, refuse), 0);
        void CloseBefore(DateTime watermark)
        {
            parts.Bars.Add(gate.Drain());
            for (; parts.Bars.First?.Bar.End < watermark; count++)
            {
                Observe(parts.Bars.Close(), history: true);
            }
        }

        foreach (var tick in history)
        {
            gate.Offer(tick);
            if (gate.Waiting >= BatchOfHistory)
            {
                CloseBefore(gate.Watermark);
            }
        }

        gate.End();
        CloseBefore(DateTime.MaxValue);
        return count;
    }

    /// <summary>Gives the split of each symbol that took effect.</summary>
    private double[] Observe(OpenBar bar, bool history)
    {
        var before = parts.Market.Quotes.ToArray();
        var moves = parts.Market.Close(bar, history);
        for (var symbol = 0; parts.Settings.WatchSplits && symbol < before.Length; symbol++)
        {
            moves.Returns[symbol] = parts.Splits.Screen(symbol, moves.Returns[symbol], before[symbol], parts.Market.Quotes[symbol]);
        }

        // The very first bar has prices but no returns, and is no part of the models' window.
        if (parts.Last is { } last)
        {
            parts.Models.Observe(moves.Returns, bar.Bar.Slot with { Gap = GapBetween(last, bar.Bar) });
        }

        parts.Last = bar.Bar;
        parts.Breaches.BarClosed(bar.Bar.End);
        return moves.Splits;
    }

    // When the first bars of a session had no tick, the gap falls to the first that did.
    private Gap GapBetween(Bar last, Bar bar)
    {
        var gap = bar.Slot.Gap;
        for (var skipped = 0; skipped < MostBarsSearched && (last = parts.Settings.Schedule.After(last.End)).End < bar.End; skipped++)
        {
            gap = last.Slot.Gap > gap ? last.Slot.Gap : gap;
        }

        return gap;
    }
}
