using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Engine.Ticks;

/// <summary>
/// Holds a tick that jumps far from its symbol's last price. If the price comes straight back, the tick was a bad
/// print. If other ticks bear it out, the jump is real. If none follows in time it lapses: its bar closes without it, and the
/// symbol's next tick decides. The verdict rests on that symbol's own ticks and times, so it is the same however symbols are
/// spread over partitions.
/// </summary>
internal sealed class BadPrintFilter
{
    private const int ConfirmingTicks = 3;
    private const int MostHeld = 256;

    // Bad prints come in bursts, so three ticks confirm a jump only if they span this long.
    private static readonly TimeSpan ConfirmingSpan = TimeSpan.FromSeconds(1);

    // After longer than this, any price is possible.
    private static readonly TimeSpan PastCountsFor = TimeSpan.FromDays(6);

    private readonly UniverseSettings settings;
    private readonly TimeSpan barLength;
    private readonly TickPassed pass;
    private readonly TickRefused refuse;
    private readonly PrintHistory[] symbols;
    private readonly List<PrintHistory> holding = [];
    private readonly List<PendingPrint> news = [];

    public BadPrintFilter(UniverseSettings settings, TickPassed pass, TickRefused refuse, IReadOnlyList<PrintHistory>? saved, SymbolMap map)
    {
        this.settings = settings;
        this.pass = pass;
        this.refuse = refuse;
        barLength = settings.Schedule.Length.Span;
        var kept = map.Move(saved ?? [], history => history with { Held = [.. history.Held.Select(tick => tick.Move(map))] }, () => new PrintHistory());
        symbols = [.. kept.Zip(settings.Symbols, (history, symbol) => history with { IsAbsolute = settings.Of(symbol).Moves == Movement.Absolute })];
        holding.AddRange(symbols.Where(history => history.IsHolding));
    }

    /// <summary>Of the ticks that may still count in their own bar.</summary>
    public DateTime? EarliestHeld => holding.Count == 0 ? null : holding.Min(history => history.Held.Min(tick => tick.Time));

    /// <summary>The number of jumps that wait for <see cref="Drain"/>.</summary>
    public int Waiting => news.Count;

    /// <summary>For the symbols that have had no tick.</summary>
    public void Follow(PastPrices past)
    {
        foreach (var symbol in Enumerable.Range(0, symbols.Length).Where(symbol => symbols[symbol].Time == default))
        {
            symbols[symbol] = past.Of(symbol);
        }
    }

    public void Offer(in Tick tick, in Bar bar)
    {
        var history = symbols[tick.Symbol];
        if (history is { IsPast: true, Held.Count: 0 } && (tick.Time <= history.Time || tick.Time - history.Time > PastCountsFor))
        {
            history.ForgetPast();
            history.Cadence = default;
        }

        while (history.IsHolding && tick.Time > Deadline(history))
        {
            Decide(history);
        }

        history.Cadence = history.Cadence.After(tick.Time, bar, barLength);
        Offer(history, tick);
    }

    /// <summary>Judges each jump that no tick can come in time for, now that event time has passed this point. True if there was one.</summary>
    public bool Expire(DateTime settled) => holding.Count > 0 && DecideAll(DueAt(settled));

    /// <summary>The market has gone quiet, so a second tick at the new level is all the confirmation that there will be. True if there was one.</summary>
    public bool Release() => DecideAll(history => history.Held.Count > 1);

    /// <summary>No tick will follow, so a print that still stands alone is refused.</summary>
    public void End()
    {
        Expire(DateTime.MaxValue);
        foreach (var history in symbols.Where(history => history.Lapsed))
        {
            RefuseAlone(Take(history)[0], history.Price);
        }
    }

    /// <summary>The jumps that have been held or have lapsed since the last call. Null if there are none.</summary>
    public PendingPrint[]? Drain()
    {
        PendingPrint[]? drained = news.Count == 0 ? null : [.. news];
        news.Clear();
        return drained;
    }

    /// <summary>Takes out a held trade that has been cancelled, and judges the others anew. Null if it is not here.</summary>
    public Tick? Withdraw(int symbol, int id)
    {
        var history = symbols[symbol];
        var index = history.Held.FindLastIndex(tick => tick.Id == id);
        if (index < 0)
        {
            return null;
        }

        var held = Take(history);
        foreach (var tick in held.Where((_, place) => place != index))
        {
            Offer(history, tick);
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
        foreach (var tick in history.IsHolding ? Take(history) : [])
        {
            Offer(history, tick);
        }
    }

    public IReadOnlyList<PrintHistory> Save() => [.. symbols.Select(history => history with { Held = [.. history.Held] })];

    // Less than a bar: in data with one price to a bar, a fall and a rebound are both real.
    private DateTime Deadline(PrintHistory history) => history.Held[0].Time.AddTicks(Math.Min(history.Patience.Ticks, barLength.Ticks - 1));

    private void Offer(PrintHistory history, in Tick tick)
    {
        if (history.Held.Count == 0 && tick.Time >= history.Time && (!settings.FilterBadPrints || !history.IsJump(tick)))
        {
            history.Accept(tick);
            pass(tick);
        }
        else
        {
            Examine(history, tick);
        }
    }

    private void Examine(PrintHistory history, in Tick tick)
    {
        var held = history.Held;
        if (tick.Time < (held.Count > 0 ? held[0].Time : history.Time))
        {
            ExamineOutOfOrder(history, tick);
        }
        else if (held.Count == 0)
        {
            Hold(history, tick);
        }
        else if (tick.Time == held[^1].Time && tick.Price == held[^1].Price)
        {
            // A record that was sent twice is still one print.
        }
        else if (history.Lapsed)
        {
            DecideLapsed(history, tick);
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
                Decide(history);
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
        else if (history.IsHolding && tick.Time >= history.Time)
        {
            history.Held.Insert(0, tick);
        }
        else
        {
            Refuse(tick, history.Price, history.Price);
        }
    }

    private void Hold(PrintHistory history, in Tick tick)
    {
        history.Held.Add(tick);
        holding.Add(history);
        Tell(tick, lapsed: false);
    }

    private Predicate<PrintHistory> DueAt(DateTime settled) => history => settled > Deadline(history);

    private bool DecideAll(Predicate<PrintHistory> isDue)
    {
        var any = false;
        while (holding.Find(isDue) is { } history)
        {
            Decide(history);
            any = true;
        }

        return any;
    }

    /// <summary>Judges the first of the held ticks, and offers the others anew.</summary>
    private void Decide(PrintHistory history)
    {
        if (history.Held is [var alone] && !history.Cadence.IsSample)
        {
            history.Lapsed = true;
            holding.RemoveAll(other => ReferenceEquals(other, history));
            Tell(alone, lapsed: true);
            return;
        }

        var held = Take(history);
        var (jump, later) = (held[0], held[1..]);
        if (later.Length == 0 || Array.Exists(later, tick => history.BearsOut(jump.Price, tick.Price)))
        {
            Confirm(history, jump);
        }
        else
        {
            RefuseAlone(jump, history.Price);
        }

        foreach (var tick in later)
        {
            Offer(history, tick);
        }
    }

    // Its own bar may have closed. As of the second print, the price is known to have come as far as the nearer of the two.
    private void DecideLapsed(PrintHistory history, in Tick next)
    {
        var alone = Take(history)[0];
        if (!history.BearsOut(alone.Price, next.Price))
        {
            RefuseAlone(alone, history.Price);
            Offer(history, next);
        }
        else if (Math.Abs(next.Price - history.Price) <= Math.Abs(alone.Price - history.Price))
        {
            Confirm(history, next);
        }
        else
        {
            Confirm(history, next with { Price = alone.Price });
            Offer(history, next);
        }
    }

    private void RefuseHeld(PrintHistory history, in Tick back)
    {
        var before = history.Price;
        var held = Take(history);
        Offer(history, back);
        foreach (var tick in held)
        {
            if (tick.Time > back.Time)
            {
                Offer(history, tick);
            }
            else
            {
                Refuse(tick, before, back.Price);
            }
        }
    }

    private void Confirm(PrintHistory history, in Tick jump)
    {
        history.AcceptJump(jump);
        pass(jump);
    }

    private Tick[] Take(PrintHistory history)
    {
        Tick[] held = [.. history.Held];
        history.Held.Clear();
        history.Lapsed = false;
        holding.RemoveAll(other => ReferenceEquals(other, history));
        var symbol = settings.Symbols[held[0].Symbol];
        news.RemoveAll(jump => !jump.Lapsed && jump.Symbol == symbol);
        return held;
    }

    private void Tell(in Tick tick, bool lapsed) => news.Add(new(settings.Symbols[tick.Symbol], tick.CountsAt, tick.Price, lapsed));

    private void Refuse(in Tick tick, double before, double after) =>
        refuse(tick, RejectReasons.BadPrint, Invariant($"{settings.Symbols[tick.Symbol]} went from {before} to {tick.Price} and straight back to {after}."));

    private void RefuseAlone(in Tick tick, double before) =>
        refuse(tick, RejectReasons.BadPrint, Invariant($"{settings.Symbols[tick.Symbol]} went from {before} to {tick.Price}, and no other price bore that out."));
}
