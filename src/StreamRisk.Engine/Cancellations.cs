using System.Text.Json;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine;

/// <summary>Takes a cancelled trade out of its open bar, whose price goes back to the one before. A published close stands.</summary>
internal sealed class Cancellations(IBarSchedule schedule, BarQueue bars, Market market)
{
    public void Apply(PricesSeen news, IEngineOutput output)
    {
        if (news.Cancelled is not { } cancel || !market.Symbols.TryGetValue(cancel.Symbol, out var symbol) || !schedule.TryLocate(cancel.Trade.Time, out var bar))
        {
            return;
        }

        var cancelled = new Print(cancel.Trade.Time, cancel.Trade.Price);
        market.Factors[symbol].Pending.Withdraw(cancelled);
        if (!cancel.Counted)
        {
            return;
        }

        // The trade's own partition decides, so that the result does not depend on how far the others have been read.
        if (schedule.FinalAt(bar.End) >= news.Watermark && bar.End > bars.ClosedThrough)
        {
            Withdraw(symbol, bar, cancel);
        }
        else if (market.Factors[symbol].Tape.At(bar.End) == cancelled)
        {
            var payload = JsonSerializer.Serialize(new { symbol = cancel.Symbol, time = cancelled.Time, price = cancelled.Price });
            output.Refused(
                new(news.Topic, news.Partition, cancel.Offset, cancel.Symbol, payload),
                RejectReasons.Late,
                $"It cancels the trade at which the bar that ended at {Rfc3339.Of(bar.End)} has closed. That close stands.");
        }
    }

    private void Withdraw(int symbol, Bar bar, CancelledTrade cancel)
    {
        var tape = market.Factors[symbol].Tape;
        var wasKept = tape.Remove(new(cancel.Trade.Time, cancel.Trade.Price));

        // Conflation may have dropped the price before in favour of the cancelled one.
        if (wasKept && cancel.Before is { } before && IsIn(bar, before.Time))
        {
            tape.Put(new(before.Time, before.Price));
        }

        var latest = tape.At(bar.End) is { } print && IsIn(bar, print.Time) ? new TimedPrice(print.Time, print.Price) : null;
        bars.Replace(bar, symbol, cancel.Trade, latest);
    }

    private bool IsIn(Bar bar, DateTime time) => schedule.TryLocate(time, out var own) && own.End == bar.End;
}
