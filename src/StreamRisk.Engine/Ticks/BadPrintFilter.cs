using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Engine.Ticks;

/// <summary>
/// Holds a tick that jumps far from its symbol's last price. If the price comes straight back, the tick was a bad
/// print. If it does not, or nothing follows, the jump is real. The verdict rests on that symbol's own ticks and times,
/// so it is the same however symbols are spread over partitions.
/// </summary>
internal sealed class BadPrintFilter
{
    private const int ConfirmingTicks = 3;
    private const int MostHeld = 256;

    // Bad prints come in bursts, so three ticks confirm a jump only if they span this long.
    private static readonly TimeSpan ConfirmingSpan = TimeSpan.FromSeconds(1);

    private readonly UniverseSettings settings;
    private readonly TickPassed pass;
    private readonly TickRefused refuse;
    private readonly PrintHistory[] symbols;
    private readonly List<PrintHistory> holding = [];

    public BadPrintFilter(UniverseSettings settings, TickPassed pass, TickRefused refuse, IReadOnlyList<PrintHistory>? saved, SymbolMap map)
    {
        (this.settings, this.pass, this.refuse) = (settings, pass, refuse);
        var kept = map.Move(saved ?? [], history => history with { Held = [.. history.Held.Select(tick => tick.Move(map))] }, () => new PrintHistory());
        symbols = [.. kept.Zip(settings.Symbols, (history, symbol) => history with { IsAbsolute = settings.Of(symbol).Moves == Movement.Absolute })];
        holding.AddRange(symbols.Where(history => history.Held.Count > 0));
    }

    public DateTime? EarliestHeld => holding.Count == 0 ? null : holding.Min(history => history.Held.Min(tick => tick.Time));

    public void Offer(in Tick tick)
    {
        var history = symbols[tick.Symbol];
        if (history.Held.Count == 0 && tick.Time >= history.Time && (!settings.FilterBadPrints || !history.IsJump(tick.Price)))
        {
            history.Accept(tick);
            pass(tick);
        }
        else
        {
            Examine(history, tick);
        }
    }

    /// <summary>Accepts each jump that nothing can take back, now that event time has passed this point. True if there was one.</summary>
    /// <param name="quiet">The market has gone quiet, so a second tick at the new level is all the confirmation that there will be.</param>
    public bool Expire(DateTime settled, bool quiet = false)
    {
        var any = false;
        for (var i = 0; i < holding.Count; i++)
        {
            if (settled > Deadline(holding[i]) || (quiet && holding[i].Held.Count > 1))
            {
                Confirm(holding[i]);
                (any, i) = (true, -1);
            }
        }

        return any;
    }

    /// <summary>Takes out a held trade that has been cancelled, and judges the others anew. Null if it is not here.</summary>
    public Tick? Withdraw(int symbol, int id)
    {
        var index = symbols[symbol].Held.FindLastIndex(tick => tick.Id == id);
        if (index < 0)
        {
            return null;
        }

        var held = Take(symbols[symbol]);
        foreach (var tick in held.Where((_, place) => place != index))
        {
            Offer(tick);
        }

        return held[index];
    }

    /// <summary>Later ticks are no longer judged against a cancelled trade.</summary>
    public void Forget(int symbol, CancelledTrade cancel)
    {
        var history = symbols[symbol];
        if (new TimedPrice(history.Time, history.Price) != cancel.Trade)
        {
            return;
        }

        history.Price = cancel.Before?.Price ?? 0;
        history.Time = cancel.Before?.Time ?? default;
        foreach (var tick in Take(history))
        {
            Offer(tick);
        }
    }

    public IReadOnlyList<PrintHistory> Save() => [.. symbols.Select(history => history with { Held = [.. history.Held] })];

    // Less than a bar: in data with one price to a bar, a fall and a rebound are both real.
    private DateTime Deadline(PrintHistory history) =>
        history.Held[0].Time.AddTicks(Math.Min(history.Patience.Ticks, settings.Schedule.Length.Span.Ticks - 1));

    private void Examine(PrintHistory history, in Tick tick)
    {
        var held = history.Held;
        if (tick.Time < (held.Count > 0 ? held[0].Time : history.Time))
        {
            ExamineOutOfOrder(history, tick);
        }
        else if (held.Count == 0)
        {
            held.Add(tick);
            holding.Add(history);
        }
        else if (tick.Time > Deadline(history))
        {
            Confirm(history);
            Offer(tick);
        }
        else if (history.IsReturnFrom(held[0].Price, tick.Price))
        {
            RefuseHeld(history, tick);
        }
        else
        {
            held.Add(tick);
            if ((held.Count >= ConfirmingTicks && tick.Time - held[0].Time >= ConfirmingSpan) || held.Count >= MostHeld)
            {
                Confirm(history);
            }
        }
    }

    // A straggler from before a jump is no sign that the price has come back.
    private void ExamineOutOfOrder(PrintHistory history, in Tick tick)
    {
        if (!settings.FilterBadPrints || history.WasOrdinary(tick.Price) || history.Time - tick.Time > history.Patience)
        {
            pass(tick);
        }
        else if (history.Held.Count > 0 && tick.Time >= history.Time)
        {
            history.Held.Insert(0, tick);
        }
        else
        {
            Refuse(tick, history.Price, history.Price);
        }
    }

    private void RefuseHeld(PrintHistory history, in Tick back)
    {
        var (before, held) = (history.Price, Take(history));
        Offer(back);
        foreach (var tick in held)
        {
            if (tick.Time > back.Time)
            {
                Offer(tick);
            }
            else
            {
                Refuse(tick, before, back.Price);
            }
        }
    }

    private void Confirm(PrintHistory history)
    {
        var held = Take(history);
        history.AcceptJump(held[0]);
        pass(held[0]);
        foreach (var tick in held.AsSpan(1))
        {
            Offer(tick);
        }
    }

    private Tick[] Take(PrintHistory history)
    {
        Tick[] held = [.. history.Held];
        history.Held.Clear();
        holding.RemoveAll(other => ReferenceEquals(other, history));
        return held;
    }

    private void Refuse(in Tick tick, double before, double after) =>
        refuse(tick, RejectReasons.BadPrint, Invariant($"{settings.Symbols[tick.Symbol]} went from {before} to {tick.Price} and straight back to {after}."));
}
