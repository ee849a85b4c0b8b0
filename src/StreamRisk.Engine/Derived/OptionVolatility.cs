using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Options;
using StreamRisk.Pricing.Options;
using static System.FormattableString;

namespace StreamRisk.Engine.Derived;

/// <param name="Quoted">The option's market price, if it has one that is as recent as its underlying's.</param>
/// <param name="BadQuote">Why its latest quote is not used.</param>
/// <param name="Fault">Why it has no volatility.</param>
internal readonly record struct FoundVolatility(double Volatility, VolatilityMoves Moves, double? Quoted = null, string? BadQuote = null, string? Fault = null)
{
    /// <summary>Null unless its own quotes tell.</summary>
    public OwnRisk? Own { get; init; }
}

/// <param name="Spread">Of its last good quote.</param>
internal readonly record struct OwnRisk(OwnMoves Moves, double Spread);

/// <summary>Finds one option's volatility: from its own last good quote, else from what its terms name, else from the quotes of its neighbours.</summary>
/// <param name="key">Under which its quotes are kept.</param>
internal sealed class OptionVolatility(string key, BoundOption option, QuoteBoard board, IBarSchedule bars)
{
    // A symbol that says more than 500% is in percent, and was taken for a decimal.
    private const double GreatestNamed = 5;

    private readonly Chain chain = board.ChainOf(option.Underlying);

    public int[] Factors => MovesAt(years: 1).Factors;

    /// <param name="now">In <see cref="MarketTime"/>.</param>
    /// <param name="shares">What an original share had become in the shares of its strike.</param>
    public FoundVolatility At(PricesAt prices, DateTime now, OptionInputs inputs, double shares)
    {
        var named = option.VolatilityFactor is { } factor ? prices.Decimal(factor) : option.Terms.Volatility?.Number ?? double.NaN;
        if (option.VolatilityFactor is not null && option.Contract.IsLognormal && named > GreatestNamed)
        {
            return Refused(Invariant($"Its volatility {option.Terms.Volatility!.Value.Name} stands at {100 * named:0}%. If it is quoted in percent, give it unit: percent."));
        }

        var tape = board.Find(key);
        bool IsOwn(Quotation quote) => tape!.SharesOfStrike(quote) == shares;
        var latest = tape?.At(prices.Time) is { } last && IsOwn(last) ? last : null;
        var isAPrice = latest?.IsAPrice(tape!.ContractOf(latest)) == true;
        var price = isAPrice ? latest!.Middle * (option.Terms.Strike == 0 ? 1 : option.Terms.Strike / tape!.ContractOf(latest).Strike) : (double?)null;
        var badQuote = latest is null || isAPrice ? null : $"Its quote of {Rfc3339.Of(latest.Time)} {latest.Flaw(tape!.ContractOf(latest))}, and is not used.";
        var good = tape?.GoodAt(prices.Time, IsOwn);
        var own = good is not null && tape!.OwnMoves.IsKnown ? new OwnRisk(tape.OwnMoves, good.Spread) : (OwnRisk?)null;
        var volatility = good is not null ? chain.Carry(tape!, good, prices)
            : !double.IsNaN(named) ? named
            : chain.Interpolate(option.Terms.Strike * shares, option.Expiry, now, prices)
                ?? (price is { } quoted ? ImpliedVolatility.OfPrice(option.Contract, inputs, quoted).Volatility : null);
        return volatility is { } found
            ? new(found, MovesAt(inputs.Years), isAPrice && IsFresh(latest!, prices) ? price : null, badQuote) { Own = own }
            : Refused(Lack(badQuote));
    }

    private static FoundVolatility Refused(string why) => new(double.NaN, VolatilityMoves.None, Fault: why);

    private string Lack(string? badQuote) => option.Terms.Volatility?.Name is { } symbol
        ? $"Its volatility {symbol} has no quote."
        : $"No option on {option.Terms.Underlying} has a quote that implies a volatility. {badQuote ?? "Send quotes, or give it a volatility."}";

    /// <summary>An older quote gives only its volatility, so that the mark follows the underlying and the time.</summary>
    private bool IsFresh(Quotation quote, PricesAt prices) =>
        bars.After(quote.Time.AddTicks(-1)).End >= prices.Time
        && prices.Of(option.Underlying) is { } print
        && (print.Time <= quote.Time + QuoteTape.Simultaneous || print.Price == quote.Inputs.Underlying);

    private VolatilityMoves MovesAt(double years)
    {
        var leverage = option.Contract.Model is OptionModel.GarmanKohlhagen or OptionModel.Bachelier ? 0 : VolatilityMoves.UsualLeverage;
        return option switch
        {
            { VolatilityFactor: { } symbol } => new(symbol, null, new(Near: 1, Far: 0), leverage),
            { Terms.Volatility: not null } => VolatilityMoves.None,
            _ => new(chain.Surface?.Near, chain.Surface?.Far, Loadings.At(years), leverage),
        };
    }
}
