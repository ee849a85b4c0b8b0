using StreamRisk.Configuration.Currencies;
using StreamRisk.MarketData;
using static System.FormattableString;

namespace StreamRisk.Studies.Setup;

/// <summary>Holds each position against its latest price, to find what would make its value wrong: pence, a multiplier, a currency.</summary>
internal sealed class Reconciliation
{
    /// <summary>The two files need not be of one day, so their prices may differ by this factor.</summary>
    private const double Leeway = 1.4;

    private static readonly TimeSpan LongestHoliday = TimeSpan.FromDays(10);

    /// <summary>The endings that Yahoo and Reuters give to the shares of the larger exchanges, with their currencies.</summary>
    private static readonly (string Currency, string Endings)[] Exchanges =
    [
        ("GBp", ".L"), ("EUR", ".DE .PA .AS .MI .MC .BR .HE"), ("JPY", ".T"), ("HKD", ".HK"), ("CHF", ".SW"), ("CAD", ".TO"), ("AUD", ".AX"),
        ("CNY", ".SS .SZ"), ("INR", ".NS .BO"), ("KRW", ".KS"), ("SEK", ".ST"), ("ZAc", ".JO"),
    ];

    private readonly string home;

    public Reconciliation(Selection selection, PriceSurvey survey, DateTime end)
    {
        home = selection.Currency;
        foreach (var (stated, symbol) in selection.Kept.Where(position => position.Stated.Option is null).DistinctBy(position => position.Symbol))
        {
            var terms = TermsOf(stated, survey.Latest[symbol].Price).Concat(survey.Signed.Contains(symbol) ? ["moves: absolute"] : []).ToList();
            if (terms.Count > 0)
            {
                Instruments[symbol] = terms;
            }
        }

        foreach (var option in selection.Kept.Where(position => position.Stated is { Option: not null, Currency: { } currency } && currency.Code != home))
        {
            Instruments.TryAdd(option.Symbol, [$"currency: {option.Stated.Currency!.Code}"]);
        }

        foreach (var (symbol, latest) in survey.Latest.Where(symbol => end - symbol.Value.Time > LongestHoliday))
        {
            Doubts.Add(Invariant($"The prices of {Prose.Clip(symbol)} end on {latest.Time:yyyy-MM-dd}, before the others, and it is valued at that price. Bring them up to date."));
        }
    }

    /// <summary>By symbol, the keys that the configuration must have under <c>instruments</c>.</summary>
    public Dictionary<string, List<string>> Instruments { get; } = [];

    /// <summary>What may make a position's value wrong, each as sentences.</summary>
    public List<string> Doubts { get; } = [];

    private static bool Agree(double one, double? other) => one / other is > 1 / Leeway and < Leeway;

    private static string? HundredthsOf(string currency) => currency switch { "GBP" => "GBp", "ZAR" => "ZAc", _ => null };

    private List<string> TermsOf(StatedPosition stated, double price)
    {
        if (PairName.Of(stated.Symbol, IsoCurrencies.Codes) is not null)
        {
            return [];
        }

        var hundredths = stated.Currency?.InHundredths == true ? null : HundredthsOf(stated.Currency?.Code ?? home);
        var unitValue = stated.IsFuture ? null : stated.UnitValue / (stated.Multiplier ?? 1);
        if (hundredths is not null && Agree(price / 100, unitValue ?? stated.Price))
        {
            return [$"currency: {hundredths}"];
        }

        if ((PriceDoubt(stated, price) ?? ValueDoubt(stated, price, unitValue) ?? UnitDoubt(stated, price, unitValue, hundredths) ?? CurrencyDoubt(stated)) is { } doubt)
        {
            Doubts.Add(doubt);
        }

        return stated.IsFuture ? ["type: future"] : [];
    }

    private static string? PriceDoubt(StatedPosition stated, double price) => stated.Price is null || price <= 0 || Agree(price, stated.Price)
        ? null
        : Invariant($"{stated.Label} has the price {stated.Price} among the positions, but its last price is {price}, which is used. ")
            + "Check that both files mean the same instrument, in the same units and after the same splits.";

    /// <summary>A foreign position's value may be stated in either currency, and so proves nothing.</summary>
    private string? ValueDoubt(StatedPosition stated, double price, double? unitValue)
    {
        var money = stated.Currency?.InHundredths == true ? price / 100 : price;
        return unitValue is null || (stated.Currency?.Code ?? home) != home || Agree(money, unitValue) || Agree(price, unitValue)
            ? null
            : Invariant($"{stated.Label} has a market value of {unitValue / money:#,0.####} times what its quantity and its last price give. ")
                + "If it has a multiplier or another currency, give that under instruments.";
    }

    /// <summary>Statements list a share that is quoted in pence under pounds, so only its value tells which it is.</summary>
    private string? UnitDoubt(StatedPosition stated, double price, double? unitValue, string? hundredths) =>
        hundredths is null || stated.IsFuture || Agree(price, unitValue)
            ? null
            : Invariant($"{stated.Label} is taken to cost {price} {stated.Currency?.Code ?? home}. ")
                + $"If its prices are in hundredths of that, give it \"currency: {hundredths}\" under instruments.";

    private string? CurrencyDoubt(StatedPosition stated)
    {
        var likely = Array.Find(Exchanges, exchange => exchange.Endings.Split(' ').Any(ending => stated.Symbol.EndsWith(ending, StringComparison.Ordinal))).Currency;
        return stated.Currency is not null || likely is null || QuoteCurrency.Parse(likely)!.Code == home
            ? null
            : $"{stated.Label} is taken to be in {home}, but its name suggests {likely}. Add a column Currency to the positions.";
    }
}
