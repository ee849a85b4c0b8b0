using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>Ten contracts of GOOG's listed options in 2011. Every ten trading days they roll into the first monthly expiry that is four weeks away.</summary>
internal static class QuotedOptionBooks
{
    private const int Train = 30;
    private const int Roll = 10;
    private const double Rate = 0.003;
    private const double Multiplier = 100;

    private static readonly Strategy[] Strategies =
    [
        new("short straddle", -10, Moneyness: 1, [OptionRight.Call, OptionRight.Put]),
        new("long put", 10, Moneyness: 0.95, [OptionRight.Put]),
        new("hedged short straddle", -10, Moneyness: 1, [OptionRight.Call, OptionRight.Put], IsHedged: true),
        new("hedged long put", 10, Moneyness: 0.95, [OptionRight.Put], IsHedged: true),
    ];

    public static RolledBooks Read(string path)
    {
        var days = DataFiles.Rows(path).Skip(1).GroupBy(row => row[0]).Select(Day).ToList();
        foreach (var strategy in Strategies)
        {
            Dictionary<string, double> held = [];
            foreach (var (index, day) in days.Index().Skip(Train))
            {
                held = (index - Train) % Roll == 0 ? Open(strategy, day) : held;
                day.Holdings[strategy.Name] = strategy.IsHedged ? new(held) { ["GOOG"] = -held.Sum(position => Multiplier * position.Value * Delta(position.Key, day)) } : held;
            }
        }

        var share = new SymbolSettings(new Cash()) { Options = new() { Rate = new(Rate) } };
        return new("GOOG", RolledBooks.Daily(["GOOG"]) with { Instruments = new Dictionary<string, SymbolSettings> { ["GOOG"] = share } }, days, Train);
    }

    /// <summary>From the middles of the quotes alone, as a statement would show it.</summary>
    public static double Pnl(string book, MarketDay from, MarketDay to) =>
        from.Holdings[book].Sum(held => held.Value * (held.Key == "GOOG" ? to.Prices[0] - from.Prices[0] : Multiplier * (Middle(held.Key, to) - Middle(held.Key, from))));

    private static MarketDay Day(IGrouping<string, string[]> rows)
    {
        var day = new MarketDay(DataFiles.Date(rows.Key), [DataFiles.Number(rows.First()[6])]);
        day.Quotes.AddRange(
            from row in rows
            let symbol = new OccSymbol("GOOG", DataFiles.Date(row[1]), row[2] == "C" ? OptionRight.Call : OptionRight.Put, DataFiles.Number(row[3]))
            select new OptionQuote(symbol.ToString(), day.Stamp, DataFiles.Number(row[4]), DataFiles.Number(row[5])));
        return day;
    }

    private static Dictionary<string, double> Open(Strategy strategy, MarketDay day)
    {
        var chain = day.Quotes.Select(quote => OccSymbol.Parse(quote.Symbol)!).Where(option => option.Expiry.DayOfWeek == DayOfWeek.Saturday && option.Expiry >= day.Date.AddDays(28)).ToList();
        var expiry = chain.Min(option => option.Expiry);
        var nearest = chain.Where(option => option.Expiry == expiry).MinBy(option => Math.Abs(option.Strike - strategy.Moneyness * day.Prices[0]))!;
        return strategy.Rights.ToDictionary(right => (nearest with { Right = right }).ToString(), _ => strategy.Contracts);
    }

    private static double Middle(string symbol, MarketDay day) => day.Quotes.Where(quote => quote.Symbol == symbol).Select(quote => 0.5 * (quote.Bid + quote.Ask)).DefaultIfEmpty(double.NaN).First();

    private static double Delta(string symbol, MarketDay day)
    {
        var option = OccSymbol.Parse(symbol)!;
        var contract = new OptionContract(OptionModel.BlackScholesMerton, option.Right, ExerciseStyle.European, option.Strike);
        var inputs = new OptionInputs(day.Prices[0], (option.LastTradingDay.DayNumber - day.Date.DayNumber) / 365.0, 0, Rate);
        return contract.GreeksAt(inputs with { Volatility = ImpliedVolatility.OfPrice(contract, inputs, Middle(symbol, day)).Volatility ?? 0.25 }).Delta;
    }

    private sealed record Strategy(string Name, double Contracts, double Moneyness, OptionRight[] Rights, bool IsHedged = false);
}
