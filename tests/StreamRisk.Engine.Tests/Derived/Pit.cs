using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Tests.Derived;

/// <summary>A desk on closes that are known by their dates, from Monday to Friday.</summary>
internal sealed class Pit(UniverseSettings settings)
{
    public static readonly SymbolSettings Volatility = new(new Cash()) { Kind = FactorKind.Volatility, Unit = 0.01, Rates = null };
    public static readonly SymbolSettings Rate = new(new Cash()) { Kind = FactorKind.Rate, Unit = 0.01, Moves = Movement.Absolute, Rates = null };

    public Desk Desk { get; } = new(settings);

    /// <summary>Of the last close. The first is on Wednesday 6 March 2024.</summary>
    public DateOnly Today { get; private set; } = DateOnly.FromDateTime(Desk.Start);

    public DateOnly Next => Today.AddDays(Today.DayOfWeek == DayOfWeek.Friday ? 3 : 1);

    public List<double[]> Closes { get; } = [];

    public Forecast Last => Desk.Last("b");

    public static DateTime Stamp(DateOnly date) => date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);

    /// <summary>An index and its volatility in percent, with one book, under historical simulation.</summary>
    public static UniverseSettings Index(Dictionary<string, DerivedTerms> derived, params (string, double)[] positions) => Desk.Days("SPX VIX", Desk.Book("b", positions)) with
    {
        Instruments = new Dictionary<string, SymbolSettings> { ["VIX"] = Volatility },
        Derived = derived,
        Model = new() { Kind = ModelKind.Hs },
    };

    public static OptionTerms Option(OptionRight right, double strike, DateOnly expiry, string underlying = "SPX") =>
        new(underlying, right, strike, expiry, ExerciseStyle.European, Multiplier: 100) { Volatility = new(Name: "VIX"), Rate = new(0.04), Yield = new(0.01) };

    public double DaysTo(DateOnly date) => date.DayNumber - Today.DayNumber;

    public Pit Close(params double[] prices)
    {
        Today = Next;
        Desk.Now = Stamp(Today).AddDays(-1);
        Desk.Close(prices);
        Closes.Add(prices);
        return this;
    }

    /// <summary>For the next close.</summary>
    public Pit Quote(string symbol, double bid, double? ask = null)
    {
        var news = new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, new([], [], [], [], [], []), Stamp(Today), default, false);
        Desk.Apply(news with { Quotes = [new(symbol, Stamp(Next), bid, ask ?? bid)] });
        return this;
    }

    /// <summary>Closes of an index near 100 and of a volatility near 20 that rises when it falls, through a date.</summary>
    public Pit WalkTo(DateOnly date)
    {
        var random = new Rng((ulong)Today.DayNumber);
        while (Today < date)
        {
            var (index, volatility) = Closes is [.., var last] ? (last[0], last[1]) : (100, 20);
            var shock = random.NextNormal();
            Close(index * Math.Exp(0.012 * shock - 0.05 * Math.Log(index / 100)), volatility * Math.Exp(0.04 * (random.NextNormal() - shock) - 0.05 * Math.Log(volatility / 20)));
        }

        return this;
    }

    /// <summary>The last close, moved by each day's returns so far.</summary>
    public IEnumerable<double[]> HistoricalScenarios() => Closes.Zip(Closes.Skip(1), (from, to) => Closes[^1].Select((price, symbol) => price * to[symbol] / from[symbol]).ToArray());
}
