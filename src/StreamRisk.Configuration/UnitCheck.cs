using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Configuration;

/// <param name="IsCertain">No market is like that, so it is an error.</param>
internal sealed record UnitDoubt(bool IsCertain, string Sentence);

/// <summary>
/// Judges whether the quotes of rates and volatilities are in their configured unit. Rates have been near zero for years, so their
/// level alone does not tell, and their daily moves count too.
/// </summary>
internal sealed class UnitCheck(UniverseSettings universe)
{
    // All are decimals, as the quotes would be read.
    private const double ImpossiblyHighVolatility = 4, HighVolatility = 2, LowVolatility = 0.02, ImpossiblyLowVolatility = 0.005;
    private const double ImpossiblyHighRate = 1, HighRate = 0.2, LowRate = 0.002;
    private const double ImpossiblyLargeMove = 0.01, LargeMove = 0.005, TinyMove = 0.000015;

    private const int DaysThatShowMoves = 20;
    private const int LongTenorMonths = 60;

    private readonly Dictionary<string, SortedList<DateOnly, double>> closes =
        universe.Symbols.Where(symbol => universe.Of(symbol).Kind != FactorKind.Price).ToDictionary(symbol => symbol, _ => new SortedList<DateOnly, double>());

    /// <summary>Throws what is certain, and writes what is not as a warning.</summary>
    public static void Enforce(UniverseSettings universe, PriceFile file, TextWriter log)
    {
        var check = new UnitCheck(universe);
        if (file.Request.Returns is not null || !file.Symbols.Any(check.closes.ContainsKey))
        {
            return;
        }

        foreach (var tick in file.Ticks())
        {
            check.Add(file.Symbols[tick.Symbol], tick.Time, tick.Price);
        }

        var doubts = check.Doubts();
        if (doubts.FindAll(doubt => doubt.IsCertain) is [var first, ..] faults)
        {
            throw file.Request.Error(first.Sentence + (faults.Count > 1 ? $" The like holds for {Prose.Count(faults.Count - 1, "more symbol")}." : ""));
        }

        doubts.ForEach(doubt => log.WriteLine($"Warning: {file.Request.Sentence(doubt.Sentence)}"));
    }

    public void Add(string symbol, DateTime time, double quote) => closes.GetValueOrDefault(symbol)?[DateOnly.FromDateTime(time)] = quote;

    public List<UnitDoubt> Doubts() =>
    [
        .. closes.Where(each => each.Value.Count > 0)
            .Select(each => universe.Of(each.Key).Kind == FactorKind.Rate ? OfRate(each.Key, each.Value.Values) : OfVolatility(each.Key, each.Value.Values))
            .OfType<UnitDoubt>(),
    ];

    private static double QuantileBySize(IList<double> quotes, double share) => quotes.OrderBy(Math.Abs).ElementAt((int)(share * quotes.Count));

    private UnitDoubt? OfVolatility(string symbol, IList<double> quotes)
    {
        var typical = QuantileBySize(quotes, 0.5);
        var volatility = typical * universe.Of(symbol).Unit;
        var moves = MovesOfUnderlyings(symbol);
        if (moves is [Movement.Absolute] || volatility is >= LowVolatility and < HighVolatility)
        {
            return null;
        }

        // That of an underlying which moves absolutely is in points, and may have any size.
        var mayBePoints = moves is [] && universe.Of(symbol).Unit == 1
            && universe.Symbols.Select(universe.Of).Any(other => other is { Kind: FactorKind.Price, Moves: Movement.Absolute });
        var isCertain = volatility is >= ImpossiblyHighVolatility or < ImpossiblyLowVolatility && !mayBePoints;
        return Doubt(symbol, typical, isCertain, isTooLarge: volatility >= HighVolatility);
    }

    private UnitDoubt? OfRate(string symbol, IList<double> quotes)
    {
        var unit = universe.Of(symbol).Unit;
        var typical = QuantileBySize(quotes, 0.9);
        var level = Math.Abs(typical) * unit;
        double? move = quotes.Count < DaysThatShowMoves ? null : unit * quotes.Zip(quotes.Skip(1), (before, after) => Math.Abs(after - before)).Average();
        if (level >= HighRate || move >= LargeMove)
        {
            return Doubt(symbol, typical, isCertain: level >= ImpossiblyHighRate || (level >= HighRate && move >= ImpossiblyLargeMove), isTooLarge: true);
        }

        // A policy rate or a bill may stand still near zero, and a long yield does not.
        var isLong = universe.Curves.Values.SelectMany(curve => curve.Tenors).Any(each => each.Symbol == symbol && each.Tenor.Months >= LongTenorMonths);
        return unit < 1 && level is > 0 and < LowRate && move is null or < TinyMove ? Doubt(symbol, typical, isCertain: isLong && move > 0, isTooLarge: false) : null;
    }

    /// <summary>Of the options that take their volatility from this symbol.</summary>
    private List<Movement> MovesOfUnderlyings(string symbol)
    {
        var shared = universe.Instruments.Where(each => each.Value.Options?.Volatility?.Name == symbol).Select(each => each.Key);
        var own = universe.Derived.Values.OfType<OptionTerms>().Where(option => option.Volatility?.Name == symbol).Select(option => option.Underlying);
        return [.. shared.Concat(own).Select(underlying => universe.Of(underlying).Moves).Distinct()];
    }

    private UnitDoubt Doubt(string symbol, double typical, bool isCertain, bool isTooLarge)
    {
        var settings = universe.Of(symbol);
        var meant = QuoteUnits.NamesFor(settings.Kind).Where(name => isTooLarge ? QuoteUnits.ByName[name] < settings.Unit : QuoteUnits.ByName[name] > settings.Unit);
        var fix = meant.Any()
            ? $"{(isCertain ? "Give" : "If that is not so, give")} it {string.Join(" or ", meant.Select(name => $"unit: {name}"))} under instruments."
            : "Check that these are its quotes.";
        return new(isCertain, Invariant(
            $"{symbol} has quotes such as {typical:0.########} and unit: {QuoteUnits.NameOf(settings.Unit)}, which makes {settings.Kind.Noun()} of {100 * typical * settings.Unit:0.######}%. {fix}"));
    }
}
