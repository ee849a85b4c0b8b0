using StreamRisk.Configuration.Yaml;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Configuration;

internal static class Symbols
{
    public static List<string> Read(Setting setting)
    {
        var symbols = new List<string>();
        var seen = new HashSet<string>();
        if (setting.IsMapping)
        {
            throw setting.Error("this must be a list, as in [AIG, BAC]. Multipliers and currencies go under instruments.");
        }

        foreach (var item in setting.Items())
        {
            // Text from the environment may hold the whole list.
            foreach (var symbol in setting.IsList ? [item.Word()] : item.Word().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
            {
                symbols.Add(seen.Add(symbol) ? symbol : throw item.Error($"{item.Shown} is in the list twice."));
            }
        }

        return symbols.Count > 0 ? symbols : throw setting.Error("there must be at least one symbol.");
    }

    /// <summary>The same for each spelling of an OCC symbol.</summary>
    public static string KeyOf(string name) => OccSymbol.Parse(name)?.ToString() ?? name;

    public static bool AreOne(string name, string other) => name == other || KeyOf(name) == KeyOf(other);

    public static string Among(IReadOnlySet<string> symbols, Setting place, string symbol) =>
        symbols.Contains(symbol) ? symbol : throw place.Error(Unknown(symbols, symbol));

    public static string Unknown(IReadOnlySet<string> symbols, string symbol) =>
        symbol.Length == 3 && symbol.All(char.IsAsciiDigit) && !symbols.Any(other => other.All(char.IsAsciiDigit))
        ? $"{symbol} is not among the symbols. A comma ends a value: write 10,000 as 10000 or 10_000."
        : $"{Prose.Clip(symbol)} is not among the symbols. {Spelling.Suggest(symbol, symbols)}";
}
