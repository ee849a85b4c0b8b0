using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>Options on a million of the S&amp;P 500, at the volatility of the VIX, that roll every 21 trading days.</summary>
internal static class IndexOptionBooks
{
    public const string ShortPut = "short put";

    private const int Train = 1000;
    private const int Roll = 21;
    private const double Rate = 0.02;

    private static readonly Strategy[] Strategies =
    [
        new("short straddle, held to expiry", -1, Moneyness: 1, TradingDays: Roll, [OptionRight.Call, OptionRight.Put]),
        new("short straddle, three months", -1, Moneyness: 1, TradingDays: 3 * Roll, [OptionRight.Call, OptionRight.Put]),
        new("long put", 1, Moneyness: 0.95, TradingDays: 2 * Roll, [OptionRight.Put]),
        new(ShortPut, -1, Moneyness: 0.95, TradingDays: 2 * Roll, [OptionRight.Put]),
        new("hedged short straddle", -1, Moneyness: 1, TradingDays: 2 * Roll, [OptionRight.Call, OptionRight.Put], IsHedged: true),
        new("hedged long put", 1, Moneyness: 0.95, TradingDays: 2 * Roll, [OptionRight.Put], IsHedged: true),
    ];

    public static RolledBooks Read(string path)
    {
        var days = DataFiles.Wide(path).Days.FindAll(day => double.IsFinite(day.Prices.Sum()));
        var options = new Dictionary<string, DerivedTerms>();
        foreach (var strategy in Strategies)
        {
            Dictionary<string, double> held = [];
            foreach (var (index, day) in days.Index().Skip(Train))
            {
                if ((index - Train) % Roll == 0)
                {
                    var expiry = index + strategy.TradingDays < days.Count ? days[index + strategy.TradingDays].Date : day.Date.AddDays(strategy.TradingDays * 3 / 2);
                    held = strategy.Rights.ToDictionary(right => Define(options, right, Math.Round(strategy.Moneyness * day.Prices[0]), expiry), _ => strategy.Sign * 1e6 / day.Prices[0]);
                    day.Holdings[strategy.Name] = held;
                }

                if (strategy.IsHedged)
                {
                    day.Holdings[strategy.Name] = new(held) { ["SPX"] = -held.Sum(position => position.Value * Delta((OptionTerms)options[position.Key], day)) };
                }
            }
        }

        var volatility = new SymbolSettings(new Cash()) { Kind = FactorKind.Volatility, Unit = 0.01, Rates = null };
        return new("S&P 500", RolledBooks.Daily(["SPX", "VIX"]) with { Instruments = new Dictionary<string, SymbolSettings> { ["VIX"] = volatility }, Derived = options, Horizons = [1, 10] }, days, Train);
    }

    private static string Define(Dictionary<string, DerivedTerms> options, OptionRight right, double strike, DateOnly expiry)
    {
        var name = FormattableString.Invariant($"{right} {strike} {expiry:O}");
        options[name] = new OptionTerms("SPX", right, strike, expiry, ExerciseStyle.European, Multiplier: 1) { Volatility = new(Name: "VIX"), Rate = new(Rate) };
        return name;
    }

    private static double Delta(OptionTerms terms, MarketDay day) => new OptionContract(OptionModel.BlackScholesMerton, terms.Right, terms.Style, terms.Strike)
        .GreeksAt(new(day.Prices[0], (terms.Expiry.DayNumber - day.Date.DayNumber) / 365.0, day.Prices[1] / 100, Rate)).Delta;

    private sealed record Strategy(string Name, int Sign, double Moneyness, int TradingDays, OptionRight[] Rights, bool IsHedged = false);
}
