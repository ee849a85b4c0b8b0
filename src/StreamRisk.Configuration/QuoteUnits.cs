using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration;

/// <summary>The units in which rates and volatilities are quoted, and the words for them.</summary>
internal static class QuoteUnits
{
    public const double Percent = 0.01;
    public const double BasisPoint = 0.0001;

    public static IReadOnlyDictionary<string, double> ByName { get; } = new Dictionary<string, double>
    {
        ["decimal"] = 1,
        ["percent"] = Percent,
        ["bp"] = BasisPoint,
    };

    public static IEnumerable<string> NamesFor(FactorKind kind) => ByName.Keys.Where(name => kind == FactorKind.Rate || ByName[name] != BasisPoint);

    public static string NameOf(double unit) => ByName.First(each => each.Value == unit).Key;

    public static string Noun(this FactorKind kind) => kind switch
    {
        FactorKind.Rate => "a rate",
        FactorKind.Volatility => "a volatility",
        _ => "a price",
    };
}
