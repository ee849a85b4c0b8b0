using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Options;

/// <summary>The quoted options on one underlying.</summary>
/// <param name="surface">Null unless the universe has factors for its volatility.</param>
internal sealed class Chain(Surface? surface)
{
    private readonly SortedDictionary<DateTime, SortedDictionary<string, QuoteTape>> byExpiry = [];

    public Surface? Surface => surface;

    /// <summary>In an order that does not depend on that in which they came.</summary>
    public IEnumerable<QuoteTape> Tapes => byExpiry.Values.SelectMany(tapes => tapes.Values);

    public void Add(QuoteTape tape)
    {
        if (!byExpiry.TryGetValue(tape.Option.Expiry, out var tapes))
        {
            byExpiry[tape.Option.Expiry] = tapes = new(StringComparer.Ordinal);
        }

        tapes.Add(tape.Symbol, tape);
    }

    public void Remove(QuoteTape tape)
    {
        byExpiry[tape.Option.Expiry].Remove(tape.Symbol);
        if (byExpiry[tape.Option.Expiry].Count == 0)
        {
            byExpiry.Remove(tape.Option.Expiry);
        }
    }

    /// <summary>What the volatility of a good quote has become.</summary>
    public double Carry(QuoteTape tape, Quotation quote, PricesAt prices) => tape.Option.VolatilityFactor is { } factor
        ? tape.VolatilityOf(quote)!.Value * (prices.Decimal(factor) / quote.Inputs.Volatility is > 0 and var growth ? growth : 1)
        : surface?.Carry(tape, quote, prices.Time) ?? tape.VolatilityOf(quote)!.Value;

    /// <summary>At a close, once the surface has taken it in.</summary>
    public void NoteOwnMove(QuoteTape tape, DateTime previous, PricesAt close)
    {
        if (tape.GoodAt(close.Time) is not { } now || tape.GoodAt(previous) is not { } before || tape.SharesOfStrike(before) != tape.SharesOfStrike(now))
        {
            return;
        }

        var european = tape.ContractOf(now) with { Style = ExerciseStyle.European };
        var inputs = now.Inputs with { Volatility = Carry(tape, now, close) };
        var move = now == before ? 0 : european.Price(inputs) - european.Price(inputs with { Volatility = Carry(tape, before, close) });
        tape.OwnMoves = tape.OwnMoves.With(move / OwnMoves.UnitOf(european, inputs, now.Spread) is var share && double.IsFinite(share) ? Math.Clamp(share, -1, 1) : 0);
    }

    /// <summary>For an option without a quote: linear in strike and in total variance between the nearest that have one, and flat beyond. Null without any.</summary>
    /// <param name="strike">In original shares.</param>
    /// <param name="now">The <see cref="MarketTime"/> of the prices.</param>
    public double? Interpolate(double strike, DateTime expiry, DateTime now, PricesAt prices)
    {
        (double Days, double Volatility)? Nearest(IEnumerable<DateTime> expiries) => expiries
            .Select(each => AtStrike(byExpiry[each].Values, strike, prices) is { } volatility ? ((each - now).TotalDays, volatility) : ((double, double)?)null)
            .FirstOrDefault(found => found is not null);

        var shorter = Nearest(byExpiry.Keys.Where(each => each > now && each <= expiry).Reverse());
        var days = (expiry - now).TotalDays;
        var longer = shorter?.Days == days ? null : Nearest(byExpiry.Keys.Where(each => each > expiry));
        if ((shorter, longer) is not ({ } low, { } high))
        {
            return (shorter ?? longer)?.Volatility;
        }

        var variance = double.Lerp(low.Days * low.Volatility * low.Volatility, high.Days * high.Volatility * high.Volatility, (days - low.Days) / (high.Days - low.Days));
        return Math.Sqrt(variance / days);
    }

    private double? AtStrike(IEnumerable<QuoteTape> tapes, double strike, PricesAt prices)
    {
        // At one strike the option that is out of the money says more.
        var quoted = (from tape in tapes
                      let last = tape.At(prices.Time)
                      where last is not null
                      let own = tape.Option.Terms.Strike * tape.SharesOfStrike(last)
                      orderby Math.Abs(own - strike), tape.ContractOf(last).Intrinsic(last.Inputs.Underlying)
                      select (Tape: tape, Strike: own)).ToList();
        (double Strike, double Volatility)? Nearest(Func<double, bool> isOnSide) => quoted
            .Where(each => isOnSide(each.Strike))
            .Select(each => each.Tape.GoodAt(prices.Time) is { } quote ? (each.Strike, Carry(each.Tape, quote, prices)) : ((double, double)?)null)
            .FirstOrDefault(found => found is not null);

        var below = Nearest(other => other <= strike);
        var above = Nearest(other => other > strike);
        return (below, above) is ({ } low, { } high)
            ? double.Lerp(low.Volatility, high.Volatility, (strike - low.Strike) / (high.Strike - low.Strike))
            : (below ?? above)?.Volatility;
    }
}
