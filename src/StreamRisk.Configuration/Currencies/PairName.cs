namespace StreamRisk.Configuration.Currencies;

/// <summary>
/// A symbol that is spelled as the price of <paramref name="First"/> in <paramref name="Second"/>: EURUSD, EUR/USD, C:EUR-USD,
/// EURUSD=X, EURUSD Curncy, or Yahoo's JPY=X for USDJPY.
/// </summary>
internal sealed record PairName(string Symbol, string First, string Second)
{
    /// <summary>Null unless the symbol names two of these currencies.</summary>
    public static PairName? Of(string symbol, IReadOnlySet<string> currencies)
    {
        var letters = Letters(symbol);
        for (var cut = 3; cut <= letters.Length - 3; cut++)
        {
            var pair = new PairName(symbol, letters[..cut], letters[cut..]);
            if (pair.First != pair.Second && currencies.Contains(pair.First) && currencies.Contains(pair.Second))
            {
                return pair;
            }
        }

        return null;
    }

    /// <summary>The currency that a name such as BTCUSD or XAU/EUR ends with, if any.</summary>
    public static string? QuoteOf(string symbol) => Letters(symbol) is { Length: >= 6 } letters && IsoCurrencies.Codes.Contains(letters[^3..]) ? letters[^3..] : null;

    /// <summary>Whether the symbol is the price of the home currency in the foreign one. Null when it is no rate between the two.</summary>
    /// <param name="foreign">Null: any.</param>
    public static bool? IsInverted(string symbol, string? foreign, string home)
    {
        var letters = Letters(symbol);
        foreign ??= letters.Replace(home, "");
        if (letters == home)
        {
            return null;
        }

        return letters == foreign + home ? false : letters == home + foreign ? true : null;
    }

    private static string Letters(string symbol)
    {
        var name = symbol[(symbol.LastIndexOf(':') + 1)..].ToUpperInvariant();
        var letters = string.Concat(name.Replace("=X", "").Replace(" CURNCY", "").Where(char.IsAsciiLetterOrDigit));
        return letters.Length == 3 && name.EndsWith("=X", StringComparison.Ordinal) ? "USD" + letters : letters;
    }
}
