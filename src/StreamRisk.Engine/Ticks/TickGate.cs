using System.Runtime.InteropServices;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Engine.Ticks;

internal sealed record TickGateState(
    IReadOnlyList<string> Symbols, EventClockState Clock, IReadOnlyList<PrintHistory> Prints, IReadOnlyList<LargestPrint>? Auctions = null, IReadOnlyList<TradeRun>? Trades = null);

/// <summary>
/// The way of one partition's ticks into one universe. A tick passes the event clock, the sessions, the allowed
/// lateness and the bad-print filter, and then waits to be journalled. An option's quote takes the same way, but for the filter.
/// </summary>
internal sealed class TickGate
{
    private const int MostOptions = 50_000;

    private readonly UniverseSettings settings;
    private readonly TickRefused refuse;
    private readonly EventClock clock;
    private readonly BadPrintFilter filter;
    private readonly ClosingAuctions auctions;
    private readonly RecentTrades trades;
    private readonly LatestPrices prices;
    private readonly DateTime[] offered;
    private readonly SymbolSettings[] symbols;
    private readonly QuoteSessions sessions;
    private readonly LatestQuotes quotes = new();
    private readonly Dictionary<string, DateTime> quoted = [];
    private Bar bar;

    public TickGate(UniverseSettings settings, TickRefused refuse, TickGateState? saved = null)
    {
        this.settings = settings;
        this.refuse = refuse;
        var map = new SymbolMap(saved?.Symbols ?? [], settings.Symbols);
        symbols = [.. settings.Symbols.Select(settings.Of)];
        prices = new(settings.Symbols);
        offered = new DateTime[settings.Symbols.Count];
        sessions = new(settings);
        auctions = new(saved?.Auctions, map);
        trades = new(settings, saved?.Trades, map);
        filter = new(settings, Keep, refuse, saved?.Prints, map);
        clock = new(settings, Admit, refuse, saved?.Clock, map);
    }

    /// <summary>The number of ticks that fell outside the session. They are no fault.</summary>
    public long OutOfSession { get; private set; }

    /// <summary>The number of prices that wait for <see cref="Drain"/>.</summary>
    public int Waiting => prices.Count + filter.Waiting;

    /// <summary>The number of quotes that wait for <see cref="DrainQuotes"/>.</summary>
    public int WaitingQuotes => quotes.Count;

    /// <summary>The partition's event time.</summary>
    public DateTime Now => clock.Now;

    /// <summary>Whether a jump may still be confirmed in time for its bar.</summary>
    public bool IsHolding => filter.EarliestHeld is not null;

    /// <summary>No more ticks will come for a bar that ends before this time.</summary>
    public DateTime Watermark => filter.EarliestHeld is { } held && held < clock.Settled ? held : clock.Settled;

    /// <summary>Has each symbol's first tick judged beside its history.</summary>
    public void Follow(PastPrices past) => filter.Follow(past);

    /// <param name="trusted">The tick was stamped as it was sent, so its time needs no second witness.</param>
    /// <returns>False for a tick that is no sign of life: it is old, or has the time of its symbol's last, as from a frozen feed.</returns>
    public bool Offer(in Tick tick, bool trusted = false)
    {
        ref var latest = ref tick.Option is null ? ref offered[tick.Symbol] : ref LatestOf(tick.Option);
        var alive = tick.Time != latest && tick.Time >= clock.Settled;
        latest = tick.Time;
        clock.Offer(tick, trusted);
        filter.Expire(clock.Settled);
        return alive;
    }

    /// <summary>Withdraws the latest trade that has the symbol and the id of this one.</summary>
    /// <param name="cancel">Its price is that which the trade has instead, or NaN.</param>
    /// <param name="tell">Must journal the waiting prices, and then this.</param>
    public void Cancel(in Tick cancel, Action<CancelledTrade> tell)
    {
        DateTime? time = null;
        if ((clock.Withdraw(cancel.Symbol, cancel.Id) ?? filter.Withdraw(cancel.Symbol, cancel.Id)) is { } waiting)
        {
            // The forecasts may list it as pending.
            tell(new(settings.Symbols[cancel.Symbol], new(waiting.CountsAt, waiting.Price), Before: null, cancel.Offset) { Counted = false });
            time = waiting.Time;
        }
        else if (trades.Withdraw(cancel.Symbol, cancel.Id, cancel.Offset) is { } counted)
        {
            tell(counted);
            filter.Forget(cancel.Symbol, counted);
            auctions.Forget(cancel.Symbol, cancel.Id);
            time = Locate(counted.Trade.Time) && settings.Schedule.FinalAt(bar.End) >= Watermark ? counted.Trade.Time : null;
        }

        if (time is not null && !double.IsNaN(cancel.Price))
        {
            Offer(cancel with { Time = time.Value });
        }
    }

    /// <summary>The partition has gone quiet: accepts what has waited long enough for a further tick. True if there was any.</summary>
    /// <param name="elsewhere">The latest event time of other partitions.</param>
    public bool Release(DateTime wallClock, DateTime elsewhere) => clock.Release(wallClock, elsewhere) | filter.Release() | filter.Expire(wallClock - settings.Lateness);

    /// <summary>No tick will ever follow.</summary>
    public void End()
    {
        clock.End();
        filter.End();
    }

    /// <summary>The prices that are new since the last call.</summary>
    public PriceColumns Drain() => prices.Drain() with { Pending = filter.Drain() };

    /// <summary>The quotes that are new since the last call. Null if there is none.</summary>
    public IReadOnlyList<OptionQuote>? DrainQuotes() => quotes.Drain();

    /// <summary>Drain it first: waiting prices and quotes are not saved.</summary>
    public TickGateState Save() => new(settings.Symbols, clock.Save(), filter.Save(), auctions.Save(), trades.Save());

    private ref DateTime LatestOf(string option)
    {
        if (quoted.Count > MostOptions)
        {
            quoted.Clear();
        }

        return ref CollectionsMarshal.GetValueRefOrAddDefault(quoted, option, out _);
    }

    private void AdmitQuote(in Tick quote, string option)
    {
        if (sessions.Place(quote.Symbol, quote.Time) is not var (time, place))
        {
            OutOfSession++;
        }
        else if (IsPast(place))
        {
            RefuseLate(quote, place);
        }
        else
        {
            quotes.Put(new(option, time, quote.Price, quote.Size), place.End);
        }
    }

    private void Admit(in Tick tick)
    {
        if (tick.Option is { } option)
        {
            AdmitQuote(tick, option);
            return;
        }

        var own = symbols[tick.Symbol].Schedule ?? settings.Schedule;
        var isWithinBar = own == settings.Schedule && tick.Time > bar.Start && tick.Time < bar.End;
        if (isWithinBar || !own.HasSessions)
        {
            AdmitToBar(tick);
        }
        else if (own.BellBefore(tick.Time) is { } bell && Locate(bell) && tick.Time <= settings.Schedule.FinalAt(bar.End))
        {
            AdmitToBar(tick with { Bell = bell });
        }
        else if (own == settings.Schedule || settings.Schedule.IsDateOfSession(own, tick.Time))
        {
            AdmitToBar(tick);
        }
        else if (!own.TryLocate(tick.Time, out var ownBar))
        {
            OutOfSession++;
        }
        else
        {
            // The opening bell may be the very end of one of the universe's bars, in which this market did not trade.
            AdmitToBar(tick.Time == ownBar.Start ? tick with { Time = tick.Time.AddTicks(1) } : tick);
        }
    }

    private void AdmitToBar(in Tick tick)
    {
        if (!Locate(tick.CountsAt))
        {
            OutOfSession++;
        }
        else if (IsPast(bar))
        {
            RefuseLate(tick, bar);
        }
        else if (symbols[tick.Symbol].Moves.Allows(tick.Price))
        {
            filter.Offer(tick, bar);
        }
        else
        {
            RefusePrice(tick);
        }
    }

    private void Keep(in Tick tick)
    {
        if (tick.Bell == default)
        {
            Count(tick);
        }
        else if (auctions.SetsClose(tick))
        {
            Count(tick with { Time = tick.Bell });
        }
        else
        {
            OutOfSession++;
        }
    }

    private void Count(in Tick tick)
    {
        trades.Note(tick);
        prices.Put(tick);
    }

    // The engine hears of it too, so that the symbol goes stale.
    private void RefusePrice(in Tick tick)
    {
        if (!double.IsNaN(tick.Price))
        {
            var advice = $"If {settings.Symbols[tick.Symbol]} can be zero or negative, give it `moves: absolute`.";
            refuse(tick, RejectReasons.BadPrice, Invariant($"{tick.Price} is not a price. {advice}"));
        }

        prices.Put(tick with { Price = double.NaN });
    }

    private bool IsPast(in Bar place) => place.End < clock.Settled && settings.Schedule.FinalAt(place.End) < clock.Settled;

    private void RefuseLate(in Tick tick, in Bar place) =>
        refuse(tick, RejectReasons.Late, $"Its bar ended at {Rfc3339.Of(place.End)}, and its partition had reached {Rfc3339.Of(clock.Now)}.");

    private bool Locate(DateTime time)
    {
        if (time > bar.Start && time <= bar.End)
        {
            return true;
        }

        var inSession = settings.Schedule.TryLocate(time, out var found);
        bar = inSession ? found : bar;
        return inSession;
    }
}
