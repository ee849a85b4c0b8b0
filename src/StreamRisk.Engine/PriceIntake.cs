using System.Text.Json;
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

        TakeQuotes(news, output);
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

    private void TakeQuotes(PricesSeen news, IEngineOutput output)
    {
        if (news.Quotes is null)
        {
            return;
        }

        foreach (var quote in news.Quotes.Where(quote => quote.Time > bars.ClosedThrough && quotes.Put(quote)))
        {
            bars.NoteQuote(quote.Time);
            steps.Note(quote.Time);
        }

        if (news.Quotes.Where(quote => quote.Time <= bars.ClosedThrough).ToList() is [.., var last] late)
        {
            var payload = JsonSerializer.Serialize(new { symbol = last.Symbol, time = last.Time, bid = last.Bid, ask = last.Ask });
            output.Refused(
                new(news.Topic, news.Partition, news.QuotesOffset, last.Symbol, payload),
                RejectReasons.Late,
                $"Bars had closed through {Rfc3339.Of(bars.ClosedThrough)}, in the history or while its partition was idle. Quotes that came too late with it: {late.Count - 1}.",
                late.Count);
        }
    }
}
