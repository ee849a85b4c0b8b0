using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>
/// A simulated daily market of 30 shares that pay dividends, their volatilities and a par curve of eight tenors. Each of 100 books holds
/// 20 options of up to two years, half of them American, and five bonds of up to 30. No two instruments are alike.
/// </summary>
internal sealed class OptionMarket
{
    private const int Shares = 30;
    private const int HistoryDays = 500;
    private const int Books = 100;

    private static readonly string[] Tenors = ["3M", "1Y", "2Y", "3Y", "5Y", "10Y", "20Y", "30Y"];
    private static readonly DateOnly Today = new(2023, 10, 19);

    private readonly Rng random = new(1);
    private readonly bool isQuoted;
    private readonly Dictionary<string, DerivedTerms> derived = [];
    private readonly double[] prices = [.. Enumerable.Repeat(100.0, Shares)];
    private readonly double[] volatilities = [.. Enumerable.Range(0, Shares).Select(UsualVolatility)];
    private readonly double[] yields = [.. Tenors.Select(_ => 0.045)];
    private readonly List<MarketDay> history;
    private DateOnly date = Today.AddDays(-HistoryDays);

    /// <param name="isQuoted">The options are quoted, and no volatility is.</param>
    public OptionMarket(bool isQuoted)
    {
        this.isQuoted = isQuoted;

        // The history quotes one option on each share, which outlives it.
        foreach (var share in Enumerable.Range(0, isQuoted ? Shares : 0))
        {
            derived[$"near {share}"] = Option(share, OptionRight.Put, ExerciseStyle.European, 100, Today.AddDays(60));
        }

        history = [.. Enumerable.Range(0, HistoryDays).Select(_ => Next())];
        var books = Enumerable.Range(0, Books).Select(book => new BookSettings($"b{book}", Positions(book))).ToList();
        derived[Unheld] = Option(0, OptionRight.Put, ExerciseStyle.American, prices[0], Today.AddDays(180));
        var rate = new SymbolSettings(new Cash()) { Kind = FactorKind.Rate, Moves = Movement.Absolute, Rates = null };
        var volatility = new SymbolSettings(new Cash()) { Kind = FactorKind.Volatility, Rates = null };
        string[] named = [.. Enumerable.Range(0, isQuoted ? 0 : Shares).Select(share => $"V{share}")];
        Settings = RolledBooks.Daily([.. Enumerable.Range(0, Shares).Select(share => $"S{share}"), .. named, .. Tenors]) with
        {
            Instruments = Tenors.Select(tenor => (tenor, rate)).Concat(named.Select(symbol => (symbol, volatility))).ToDictionary(),
            Curves = new Dictionary<string, CurveSettings> { ["curve"] = new(CurveQuotes.Par, [.. Tenors.Select(tenor => (Tenor.Parse(tenor)!.Value, tenor))]) },
            Derived = derived,
            Books = books,
            Model = new() { RefitEvery = 100_000 },
        };
    }

    public UniverseSettings Settings { get; }

    /// <summary>An American put that no book holds.</summary>
    public string Unheld { get; } = "unheld";

    public List<MarketDay> History() => history;

    public MarketDay Next()
    {
        date = date.AddDays(1);
        var scale = random.NextDouble() < 0.05 ? 2.5 : 0.85;
        var market = random.NextNormal();
        for (var share = 0; share < Shares; share++)
        {
            var shock = scale * (0.6 * market + 0.8 * random.NextNormal());
            prices[share] *= Math.Exp(0.012 * shock - 0.01 * Math.Log(prices[share] / 100));
            volatilities[share] *= Math.Exp(0.03 * (scale * random.NextNormal() - shock) - 0.03 * Math.Log(volatilities[share] / UsualVolatility(share)));
        }

        var level = scale * random.NextNormal();
        for (var tenor = 0; tenor < yields.Length; tenor++)
        {
            yields[tenor] += 0.0005 * level + 0.0001 * random.NextNormal() - 0.01 * (yields[tenor] - 0.045);
        }

        var day = new MarketDay(date, [.. prices, .. isQuoted ? [] : volatilities, .. yields]);
        day.Quotes.AddRange(from each in derived where isQuoted && each.Value is OptionTerms select Quote(each.Key, (OptionTerms)each.Value, day.Stamp));
        return day;
    }

    private static double UsualVolatility(int share) => 0.15 + 0.01 * share;

    private OptionQuote Quote(string name, OptionTerms terms, DateTime time)
    {
        var share = int.Parse(terms.Underlying[1..], System.Globalization.CultureInfo.InvariantCulture);
        var inputs = new OptionInputs(prices[share], (terms.Expiry.DayNumber - date.DayNumber) / 365.0, volatilities[share], terms.Rate.Number, terms.Yield.Number);
        var price = new OptionContract(OptionModel.BlackScholesMerton, terms.Right, terms.Style, terms.Strike).Price(inputs);
        return new(name, time, 0.995 * price, 1.005 * price);
    }

    private OptionTerms Option(int share, OptionRight right, ExerciseStyle style, double strike, DateOnly expiry) =>
        new($"S{share}", right, strike, expiry, style, Multiplier: 100) { Volatility = isQuoted ? null : new(Name: $"V{share}"), Rate = new(0.05), Yield = new(0.01 + 0.001 * share) };

    private Dictionary<string, double> Positions(int book)
    {
        var positions = new Dictionary<string, double>();
        for (var place = 0; place < 25; place++)
        {
            var share = random.Next(Shares);
            var days = 30 + (int)(7 * Math.Pow(100, random.NextDouble()));
            var strike = prices[share] * Math.Exp(volatilities[share] * Math.Sqrt(days / 365.0) * (3 * random.NextDouble() - 1.5));
            var name = $"{book}-{place}";
            derived[name] = place < 20
                ? Option(share, place % 2 == 0 ? OptionRight.Call : OptionRight.Put, place < 10 ? ExerciseStyle.American : ExerciseStyle.European, strike, Today.AddDays(days))
                : new BondTerms("curve", Today.AddDays(60 + random.Next(10_900)), 0.01 + 0.05 * random.NextDouble(), Frequency: 2, DayCount.ActualActual) { Spread = new(0.005) };
            positions[name] = (place < 20 ? 10 : 100_000) * (random.NextDouble() - 0.5);
        }

        return positions;
    }
}
