using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Options;
using StreamRisk.Engine.Steps;

namespace StreamRisk.Engine;

/// <summary>Takes a partition's news into the open bars and the factors, and places and prices the trades that waited for it.</summary>
internal sealed class PriceIntake(
    BarQueue bars, StepQueue steps, WriteClock clock, Market market, QuoteBoard quotes, PositionLedger ledger, FactorWatch watch, Cancellations cancellations)
{
    public void Apply(PricesSeen news, IEngineOutput output)
    {
        // A factor's first price settles which shares its configured positions are in.
        var begins = market.AwaitsJoin;
        void Take(int symbol, DateTime time, double price)
        {
            var factor = market.Factors[symbol];
            begins |= factor.First is null;
            if (!double.IsNaN(price))
            {
                steps.Note(time);
            }

            if (factor.Take(time, price))
            {
                watch.Check(factor, time, output);
            }
        }

        bars.Add(news, Take, output);
        foreach (var jump in news.Prices.Pending ?? [])
        {
            if (market.Symbols.TryGetValue(jump.Symbol, out var symbol))
            {
                market.Factors[symbol].Pending.Note(jump);
            }
        }

        foreach (var quote in news.Quotes ?? [])
        {
            if (quote.Time > bars.ClosedThrough && quotes.Put(quote))
            {
                bars.NoteQuote(quote.Time);
                steps.Note(quote.Time);
            }
        }

        cancellations.Apply(news, output);
        clock.Note(news);
        if (begins && bars.First is { } first)
        {
            market.Join(first.Bar);
            ledger.Rebase();
        }

        quotes.Settle(bars.Complete);
        ledger.Place();
        ledger.Fill();

        // Bars that wait to close still need their prices.
        var settled = bars.First is { } open && open.Bar.End < bars.Complete ? open.Bar.End : bars.Complete;
        market.Thin(settled, steps.Awaited);
        quotes.Thin(settled, steps.Awaited);
    }
}
