using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;

namespace StreamRisk.Engine.Markets;

/// <summary>A symbol at the last close.</summary>
/// <param name="Price">0 before its first tick.</param>
/// <param name="Time">Of the tick that gave the price.</param>
/// <param name="Silent">The number of bars that have closed since that tick's.</param>
/// <param name="Detached">The price is from a history that ended long ago, so the move to the next one is no return.</param>
internal readonly record struct Quote(double Price, DateTime Time, int Silent, bool Detached);

/// <summary>By symbol: the value of one unit in the universe's currency (NaN without a price), and its log return since the last close.</summary>
/// <param name="Comparable">False when the last close is too old for a P&amp;L.</param>
internal sealed record Valuation(double[] UnitValues, double[] Returns, bool Comparable);

/// <summary>By symbol, for a bar just closed: the log return of one bar for the models (NaN if none), and the split that took effect.</summary>
internal sealed record Moves(double[] Returns, double[] Splits);

internal sealed record MarketState(IReadOnlyList<Quote> Quotes, IReadOnlyList<CorporateAction> Actions, DateTime? HistoryEnd);

/// <summary>
/// The universe's prices at the last close, and what an open bar makes of them. Units are those of the last close: a
/// split changes them only when its bar closes.
/// </summary>
internal sealed class Market
{
    private const int LongestJoinInDays = 6;

    private readonly UniverseSettings settings;
    private readonly Quote[] quotes;
    private readonly double[] multipliers;
    private DateTime? historyEnd;

    public Market(UniverseSettings settings, MarketState? saved, SymbolMap map)
    {
        this.settings = settings;
        Symbols = SymbolMap.Index(settings.Symbols);
        var instruments = settings.Symbols.Select(symbol => settings.Of(symbol)).ToList();
        Legs = [.. instruments.Select((instrument, symbol) => instrument.Rates is [var rate, ..] ? new Leg(symbol, Symbols[rate.Symbol], rate.Inverted ? -1 : 1) : new(symbol))];
        multipliers = [.. instruments.Select(instrument => instrument.Instrument.Multiplier)];
        (quotes, historyEnd) = (map.Move(saved?.Quotes, default), saved?.HistoryEnd);
        Actions = new(Symbols, saved?.Actions ?? []);
    }

    public IReadOnlyDictionary<string, int> Symbols { get; }

    public IReadOnlyList<Leg> Legs { get; }

    public PendingActions Actions { get; }

    public IReadOnlyList<Quote> Quotes => quotes;

    /// <summary>Whether a position in this symbol is carried at an old price or FX rate, or has none.</summary>
    public bool IsStale(int symbol, OpenBar? open) => IsSilent(symbol, open) || (Legs[symbol].Fx >= 0 && IsSilent(Legs[symbol].Fx, open));

    /// <summary>
    /// By symbol, a factor on its scenarios. The next price of a silent symbol makes up for every bar that it missed,
    /// but may not come, so the factor stops at 2.
    /// </summary>
    public double[] Stretch() => [.. quotes.Select(quote => Math.Sqrt(1 + Math.Min(quote.Silent, 3)))];

    public Valuation Value(OpenBar? open)
    {
        var valuation = new Valuation(new double[quotes.Length], new double[quotes.Length], open is null || !IsFarFromHistory(open.Bar));
        for (var symbol = 0; symbol < quotes.Length; symbol++)
        {
            (valuation.UnitValues[symbol], var growth) = Value(symbol, open);
            valuation.Returns[symbol] = valuation.Comparable ? growth : 0;
        }

        return valuation;
    }

    public (double UnitValue, double Return) Value(int symbol, OpenBar? open)
    {
        var (leg, (price, growth)) = (Legs[symbol], Mark(symbol, open));
        var (rate, rateGrowth) = leg.Fx < 0 ? (1, 0) : Mark(leg.Fx, open);
        return (price * multipliers[symbol] * (leg.FxSign > 0 ? rate : 1 / rate), growth + leg.FxSign * rateGrowth);
    }

    /// <param name="history">A history may be adjusted already, so there an action counts only if it lessens the move.</param>
    public Moves Close(OpenBar bar, bool history)
    {
        var detach = IsFarFromHistory(bar.Bar);
        var moves = new Moves(new double[quotes.Length], new double[quotes.Length]);
        for (var symbol = 0; symbol < quotes.Length; symbol++)
        {
            var quote = quotes[symbol] with { Detached = quotes[symbol].Detached || detach };
            (moves.Returns[symbol], moves.Splits[symbol]) = (double.NaN, 1);
            if (!bar.Has(symbol))
            {
                quotes[symbol] = quote with { Silent = quote.Silent + 1 };
                continue;
            }

            if (quote is { Price: > 0, Detached: false })
            {
                var (adjusted, plain) = (Mark(symbol, bar).Return, Math.Log(bar.Prices[symbol] / quote.Price));
                moves.Returns[symbol] = (history && Math.Abs(plain) < Math.Abs(adjusted) ? plain : adjusted) / Math.Sqrt(1 + quote.Silent);
                moves.Splits[symbol] = Actions.Before(symbol, bar.TimeOf(symbol)).Split;
            }

            Actions.Drop(symbol, bar.TimeOf(symbol));
            quotes[symbol] = new(bar.Prices[symbol], bar.TimeOf(symbol), 0, false);
        }

        historyEnd = null;
        return moves;
    }

    /// <summary>The next bar comes from another source, and perhaps much later.</summary>
    public void EndHistory(DateTime end, bool priced)
    {
        historyEnd = end;
        for (var symbol = 0; !priced && symbol < quotes.Length; symbol++)
        {
            quotes[symbol] = quotes[symbol] with { Price = 0 };
        }
    }

    public MarketState Save() => new([.. quotes], Actions.Save(), historyEnd);

    private bool IsSilent(int symbol, OpenBar? open) =>
        open?.Has(symbol) != true && (quotes[symbol].Price == 0 || quotes[symbol].Silent >= (settings.StaleAfter ?? (settings.Schedule.Length.IsDaily ? 1 : 5)));

    // Daily data skips weekends and holidays that a 24x7 calendar knows nothing of.
    private bool IsFarFromHistory(Bar bar) => historyEnd is { } end
        && bar.End > settings.Schedule.After(end).End
        && !(settings.Schedule.Length.IsDaily && (bar.End - end).TotalDays <= LongestJoinInDays);

    private (double Price, double Return) Mark(int symbol, OpenBar? open)
    {
        var quote = quotes[symbol];
        if (open?.Has(symbol) != true)
        {
            return (quote.Price > 0 ? quote.Price : double.NaN, 0);
        }

        if (quote.Price == 0 || quote.Detached)
        {
            return (open.Prices[symbol], 0);
        }

        var (split, income) = Actions.Before(symbol, open.TimeOf(symbol));
        var price = open.Prices[symbol] * split;
        return (price, Math.Log((price + income) / quote.Price));
    }
}
