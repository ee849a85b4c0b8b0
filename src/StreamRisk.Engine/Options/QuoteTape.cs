using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Options;

internal sealed record QuoteTapeState(string Symbol, double Strike, long[] Times, double[] Numbers, float[] OwnMoves);

/// <summary>One option's quotes through the trading day, from the last good one before it.</summary>
/// <param name="isNamedByTerms">Its name has its strike, so after a split that name is another contract's.</param>
/// <param name="steps">At whose ends quotes are taken in, so that none may look beyond.</param>
internal sealed class QuoteTape(string symbol, BoundOption option, bool isNamedByTerms, Market market, MarketTime clock, IBarSchedule steps)
{
    /// <summary>A price of the underlying that comes this soon after a quote may be the one that the quote was made on.</summary>
    public static readonly TimeSpan Simultaneous = TimeSpan.FromSeconds(5);

    // A quote leaps if its volatility changes by this factor, and its price by this share of the underlying's beyond what that moved.
    private const double LeapOfVolatility = 3;
    private const double LeapOfPrice = 0.03;

    private readonly List<Quotation> quotes = [];

    public string Symbol => symbol;

    public BoundOption Option => option;

    public int Count => quotes.Count;

    /// <summary>The time in whose shares its strike is, while it is held. Null: that of each quote.</summary>
    public Func<DateTime>? StrikeBasis { get; set; }

    public OwnMoves OwnMoves { get; set; } = OwnMoves.None;

    /// <summary>Of two with one time the later stands.</summary>
    public void Put(Quotation quote)
    {
        var place = CountThrough(quote.Time);
        if (place > 0 && quotes[place - 1].Time == quote.Time)
        {
            quotes.RemoveAt(--place);
        }

        quotes.Insert(place, quote);
    }

    public Quotation? At(DateTime time) => CountThrough(time) is > 0 and var count ? Read(quotes[count - 1]) : null;

    /// <summary>The last through this time that implies a volatility.</summary>
    public Quotation? GoodAt(DateTime time, Predicate<Quotation>? suits = null)
    {
        for (var index = CountThrough(time) - 1; index >= 0; index--)
        {
            if (Read(quotes[index]) is var quote && suits?.Invoke(quote) != false && VolatilityOf(quote) is not null)
            {
                return quote;
            }
        }

        return null;
    }

    public double? VolatilityOf(Quotation quote) => quote.IsStub || quote.IsLeap ? null : quote.Implied(ContractOf(quote)).Volatility;

    /// <summary>With its strike in the shares that the quote is for.</summary>
    public OptionContract ContractOf(Quotation quote) => option.Contract with { Strike = option.Terms.Strike * (SharesOfStrike(quote) / SharesAt(quote.Time)) };

    /// <summary>What an original share had become in the shares in which the terms give the strike.</summary>
    public double SharesOfStrike(Quotation quote) => SharesAt(isNamedByTerms || StrikeBasis is null ? quote.Time : StrikeBasis());

    /// <summary>Gives the quote the prices of its time, unless it has its final ones.</summary>
    public Quotation Read(Quotation quote)
    {
        // Whether it leaps depends on those just before it. They are all final by the time that it is.
        var place = quote.IsFinal ? -1 : quotes.LastIndexOf(quote, Math.Max(CountThrough(quote.Time) - 1, 0));
        for (var index = Math.Max(place - 2, 0); index <= place; index++)
        {
            if (!quotes[index].IsFinal)
            {
                quotes[index].Take(InputsAt(quotes[index].Time));
                quotes[index].IsLeap = Leaps(index);
            }
        }

        return quote;
    }

    /// <summary>The surface has taken in the quotes through its time.</summary>
    public void NoteLevel(SurfaceLevel level)
    {
        for (var index = CountThrough(level.Time) - 1; index >= 0 && quotes[index].Level is null; index--)
        {
            quotes[index].Level = level;
        }
    }

    /// <summary>Keeps the latest of those before <paramref name="settled"/>, and all that follow.</summary>
    /// <param name="kept">The quote and the good quote that stand at each of these times stay too.</param>
    public void Thin(int latest, DateTime settled, IEnumerable<DateTime> kept)
    {
        var older = CountThrough(settled) - latest;
        var needed = kept.Append(settled).SelectMany(time => new[] { At(time), GoodAt(time) }).ToHashSet();
        var place = -1;
        quotes.RemoveAll(quote => ++place < older && quote.IsFinal && !needed.Contains(quote));
    }

    public IEnumerable<Quotation> Restore(QuoteTapeState saved)
    {
        quotes.AddRange(saved.Times.Chunk(2).Zip(saved.Numbers.Chunk(Quotation.PackedLength), (times, numbers) => Quotation.Unpack(times, numbers)));
        OwnMoves = new(saved.OwnMoves);
        return quotes;
    }

    public QuoteTapeState Save() =>
        new(symbol, option.Terms.Strike, [.. quotes.SelectMany(quote => quote.PackTimes())], [.. quotes.SelectMany(quote => quote.PackNumbers())], OwnMoves.Latest);

    private OptionInputs InputsAt(DateTime quoted)
    {
        var prices = new PricesAt(market, TimeOfPrices(quoted));
        return new(
            prices.Adjusted(option.Underlying) / SharesAt(quoted),
            option.YearsFrom(clock.Of(quoted, market.Factors[option.Underlying].Calendar)),
            option.VolatilityFactor is { } volatility ? prices.Decimal(volatility) : double.NaN,
            option.Rate.At(prices, option.Terms.Expiry).Value,
            option.Yield.At(prices, option.Terms.Expiry).Value);
    }

    /// <summary>That of the underlying's next price, if it is nearer to a quote than the last.</summary>
    private DateTime TimeOfPrices(DateTime quoted)
    {
        var tape = market.Factors[option.Underlying].Tape;
        var last = tape.At(quoted)?.Time ?? default;
        return last < quoted && tape.After(quoted)?.Time is { } next && next - quoted <= Simultaneous && next - quoted < quoted - last && next <= steps.After(quoted.AddTicks(-1)).End
            ? next
            : quoted;
    }

    /// <summary>From the last good quote, unless the one just before it did so too and they agree.</summary>
    private bool Leaps(int place)
    {
        var quote = quotes[place];
        if (place == 0 || quote.IsStub || (quotes[place - 1] is { IsStub: false, IsTwoSided: true } before && !IsFar(before, quote)))
        {
            return false;
        }

        return quotes.FindLastIndex(place - 1, earlier => VolatilityOf(earlier) is not null) is >= 0 and var good && IsFar(quotes[good], quote);
    }

    // The prices are compared first, since that needs no volatility.
    private bool IsFar(Quotation from, Quotation to) =>
        Math.Abs(to.Middle - from.Middle) - Math.Abs(to.Inputs.Underlying - from.Inputs.Underlying) > LeapOfPrice * Math.Abs(to.Inputs.Underlying)
        && SharesAt(from.Time) == SharesAt(to.Time)
        && to.Implied(ContractOf(to)).Volatility / from.Implied(ContractOf(from)).Volatility is > LeapOfVolatility or < 1 / LeapOfVolatility;

    private double SharesAt(DateTime time) => market.Factors[option.Underlying].Adjustments.SharesAt(time);

    private int CountThrough(DateTime time) => Sorted.CountWhile(quotes, time, static (quote, limit) => quote.Time <= limit);
}
