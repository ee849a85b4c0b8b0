using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Instruments;

namespace StreamRisk.Configuration;

internal static class InstrumentsSection
{
    /// <summary>Shares in London and Johannesburg are quoted in hundredths.</summary>
    private static readonly Dictionary<string, string> Hundredths =
        new() { ["GBp"] = "GBP", ["GBX"] = "GBP", ["GBx"] = "GBP", ["ZAc"] = "ZAR", ["ZAC"] = "ZAR" };

    public static Dictionary<string, SymbolSettings> Read(Setting setting, IReadOnlySet<string> symbols, string home) =>
        setting.Entries().ToDictionary(entry => Symbols.Among(symbols, entry, entry.Name), entry => Instrument(entry, symbols, home));

    public static string Currency(Setting setting) =>
        setting.Word() is { Length: >= 3 and <= 5 } code && code.All(char.IsAsciiLetter) && !Hundredths.ContainsKey(code)
        ? code.ToUpperInvariant()
        : throw setting.Error($"{setting.Shown} is not a currency. Give a code such as USD or EUR.");

    private static SymbolSettings Instrument(Setting setting, IReadOnlySet<string> symbols, string home)
    {
        var instrument = setting.Section("multiplier", "currency", "fx", "fxInverted");
        var whole = instrument["currency"] is { } quoted ? Hundredths.GetValueOrDefault(quoted.Word()) : null;
        var currency = whole ?? (instrument["currency"] is { } code ? Currency(code) : null);
        var multiplier = (instrument["multiplier"]?.Positive() ?? 1) / (whole is null ? 1 : 100);
        if (instrument["fx"] is { } named)
        {
            var rate = currency == home
                ? throw named.Error($"the currency is the universe's own, {home}, so it needs no rate.")
                : Symbols.Among(symbols, named, named.Word());
            var inverted = instrument["fxInverted"]?.Flag() ?? IsInverted(rate, currency, home) ?? throw named.Error(
                $"the name does not tell which way the rate runs. Add fxInverted: false if it is {home} for one unit of the other currency, or else true.");
            return new(new Cash(multiplier)) { Rates = [new(rate, inverted)] };
        }

        if (instrument["fxInverted"] is { } needless)
        {
            throw needless.Error("this needs fx, the symbol of the rate.");
        }

        if (currency is null || currency == home)
        {
            return new(new Cash(multiplier));
        }

        return symbols.Where(symbol => IsInverted(symbol, currency, home) is not null).ToList() switch
        {
            [var rate] => new(new Cash(multiplier)) { Rates = [new(rate, IsInverted(rate, currency, home)!.Value)] },
            [] => throw instrument["currency"]!.Error(
                $"no symbol is the rate of {currency} to {home}. Add {currency}{home} or {home}{currency} to the symbols, or name one with fx."),
            var rates => throw instrument["currency"]!.Error($"the rate could be any of {Prose.List(rates)}. Name one with fx."),
        };
    }

    /// <summary>
    /// Null unless the symbol is spelled like a rate between the two: EURUSD, EUR/USD, C:EUR-USD, EURUSD=X, or Yahoo's JPY=X for
    /// USDJPY.
    /// </summary>
    private static bool? IsInverted(string symbol, string? foreign, string home)
    {
        var name = symbol[(symbol.LastIndexOf(':') + 1)..].ToUpperInvariant();
        var pair = string.Concat(name.Replace("=X", "").Replace(" CURNCY", "").Where(char.IsAsciiLetterOrDigit));
        pair = pair.Length == 3 && name.EndsWith("=X", StringComparison.Ordinal) ? "USD" + pair : pair;
        foreign ??= pair.Replace(home, "");
        return pair == foreign + home && pair != home ? false : pair == home + foreign && pair != home ? true : null;
    }
}
