using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Journal;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Options;

/// <summary>The quotes of all options, held or not, and the surfaces that they move.</summary>
internal sealed class QuoteBoard
{
    // Beyond this many, only options that are held are added.
    private const int MostQuoted = 100_000;

    // The latest quotes that are kept, for trades that come late and name no price.
    private const int KeptOfHeld = 64;
    private const int KeptOfOthers = 1;
    private const int Slack = 8;

    private readonly Market market;
    private readonly MarketTime clock;
    private readonly IBarSchedule steps;
    private readonly Catalogue catalogue;
    private readonly Dictionary<string, QuoteTape> tapes = [];
    private readonly SortedDictionary<int, Chain> chains = [];
    private readonly Dictionary<string, Func<DateTime>> held = [];
    private readonly PriorityQueue<(QuoteTape Tape, Quotation Quote), DateTime> unsettled = new();
    private readonly HashSet<QuoteTape> crowded = [];

    public QuoteBoard(Market market, MarketTime clock, IBarSchedule steps, Catalogue catalogue, IEnumerable<QuoteTapeState> saved)
    {
        this.market = market;
        this.clock = clock;
        this.steps = steps;
        this.catalogue = catalogue;
        foreach (var state in saved)
        {
            if (catalogue.OptionOf(state.Symbol)?.Terms.Strike == state.Strike && Open(state.Symbol) is { } tape)
            {
                Restore(tape, state);
            }
        }
    }

    public QuoteTape? Find(string key) => tapes.GetValueOrDefault(key);

    public Chain ChainOf(int underlying)
    {
        if (!chains.TryGetValue(underlying, out var chain))
        {
            var name = market.Factors[underlying].Name;
            var hasSurface = market.Symbols.TryGetValue(SurfaceFactors.NearOf(name), out var near);
            chains[underlying] = chain = new(hasSurface ? new(market, near, market.Symbols[SurfaceFactors.FarOf(name)]) : null);
        }

        return chain;
    }

    /// <param name="strikeBasis">As for <see cref="QuoteTape.StrikeBasis"/>.</param>
    public void Hold(string key, Func<DateTime> strikeBasis)
    {
        held[key] = strikeBasis;
        Find(key)?.StrikeBasis = strikeBasis;
    }

    public void Release(string key)
    {
        held.Remove(key);
        Find(key)?.StrikeBasis = null;
    }

    /// <summary>True if a book's figures may depend on it.</summary>
    public bool Put(OptionQuote news)
    {
        if ((Find(news.Symbol) ?? Open(catalogue.KeyOf(news.Symbol))) is not { } tape)
        {
            return false;
        }

        var quote = new Quotation(news.Time, news.Bid, news.Ask);
        tape.Put(quote);
        unsettled.Enqueue((tape, quote), quote.Time);
        if (tape.Count > KeptOf(tape) + Slack)
        {
            crowded.Add(tape);
        }

        return tape.StrikeBasis is not null || ChainOf(tape.Option.Underlying).Surface is not null;
    }

    /// <summary>Gives quotes the prices that stood beside them for good, before those are thinned.</summary>
    /// <param name="complete">All the ticks before this time have come.</param>
    public void Settle(DateTime complete) => SettleBefore(complete.Ticks > QuoteTape.Simultaneous.Ticks ? complete - QuoteTape.Simultaneous : default);

    /// <summary>At the end of a step, when all the ticks through that time have come.</summary>
    public void Advance(DateTime time, OpenBar bar)
    {
        SettleBefore(time.AddTicks(1));
        foreach (var chain in chains.Values)
        {
            chain.Surface?.Advance([.. chain.Tapes], time, bar);
        }
    }

    /// <summary>As <see cref="Advance"/>, before the market closes the bar.</summary>
    public void Close(OpenBar bar)
    {
        Advance(bar.Bar.End, bar);
        foreach (var chain in chains.Values)
        {
            foreach (var tape in chain.Tapes.Where(tape => market.Closed is not null && (chain.Surface is not null || tape.StrikeBasis is not null)))
            {
                chain.NoteOwnMove(tape, market.Closed!.Last.End, new(market, bar.Bar.End));
            }
        }
    }

    /// <inheritdoc cref="Market.Thin"/>
    public void Thin(DateTime settled, IEnumerable<DateTime> awaited)
    {
        if (crowded.Count > 0)
        {
            DateTime[] kept = [.. awaited, .. market.Closes(), market.Closed?.DayStart ?? default];
            foreach (var tape in crowded)
            {
                tape.Thin(KeptOf(tape), settled, kept);
            }

            crowded.Clear();
        }
    }

    /// <summary>Forgets the options that had expired by this time.</summary>
    public void BeginDay(DateTime start)
    {
        foreach (var tape in tapes.Values.Where(tape => tape.Option.Expiry <= clock.Of(start, market.Factors[tape.Option.Underlying].Calendar)).ToList())
        {
            Forget(tape.Symbol);
        }
    }

    /// <summary>An option's terms have changed. Its quotes stay if they are still of the same contract.</summary>
    public void Rebind(string key)
    {
        if (Find(key) is { } old)
        {
            Forget(key);
            if (catalogue.OptionOf(key) is { } now && (now.Contract, now.Underlying, now.Expiry) == (old.Option.Contract, old.Option.Underlying, old.Option.Expiry))
            {
                Restore(Open(key)!, old.Save());
            }
        }
    }

    public QuoteTapeState[] Save() => [.. chains.Values.SelectMany(chain => chain.Tapes).Select(tape => tape.Save())];

    private static int KeptOf(QuoteTape tape) => tape.StrikeBasis is null ? KeptOfOthers : KeptOfHeld;

    private void Restore(QuoteTape tape, QuoteTapeState saved) =>
        unsettled.EnqueueRange(tape.Restore(saved).Where(quote => !quote.IsFinal).Select(quote => ((tape, quote), quote.Time)));

    private void SettleBefore(DateTime time)
    {
        while (unsettled.TryPeek(out var next, out var quoted) && quoted < time)
        {
            unsettled.Dequeue();
            next.Tape.Read(next.Quote).IsFinal = true;
        }
    }

    private void Forget(string key)
    {
        tapes.Remove(key, out var tape);
        chains[tape!.Option.Underlying].Remove(tape);
    }

    private QuoteTape? Open(string key)
    {
        if (!tapes.TryGetValue(key, out var tape) && (tapes.Count < MostQuoted || held.ContainsKey(key)) && catalogue.OptionOf(key) is { } option)
        {
            tapes[key] = tape = new(key, option, isNamedByTerms: OccSymbol.Parse(key) is not null, market, clock, steps) { StrikeBasis = held.GetValueOrDefault(key) };
            ChainOf(option.Underlying).Add(tape);
        }

        return tape;
    }
}
