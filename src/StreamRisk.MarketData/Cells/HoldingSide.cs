namespace StreamRisk.MarketData.Cells;

/// <summary>What a word says of a position's sign. Bought and sold may speak of its last trade instead.</summary>
internal enum HoldingSide { Unstated, Long, Short, Bought, Sold }

/// <summary>The words for a side, in files and in messages alike.</summary>
internal static class SideWords
{
    /// <summary>Null if the word is not understood.</summary>
    public static HoldingSide? Of(string word) => word switch
    {
        "" => HoldingSide.Unstated,
        "+" or "+1" or "1" => HoldingSide.Long,
        "-" or "-1" or "−" or "−1" => HoldingSide.Short,
        _ => OfLetters(string.Concat(word.Where(letter => letter is not (' ' or '_' or '-'))).ToLowerInvariant()),
    };

    private static HoldingSide? OfLetters(string letters) => letters switch
    {
        "both" or "net" or "unspecified" => HoldingSide.Unstated,
        "long" or "l" or "lng" or "longposition" => HoldingSide.Long,
        "short" or "s" or "ss" or "sht" or "shrt" or "shortposition" => HoldingSide.Short,
        "sellshort" or "soldshort" or "shortsell" or "shortsale" or "leerverkauf" => HoldingSide.Short,
        "buy" or "bought" or "b" or "bot" or "buytoopen" or "kauf" or "achat" or "compra" or "koop" => HoldingSide.Bought,
        "sell" or "sold" or "sld" or "selltoopen" or "verkauf" or "vente" or "venta" or "verkoop" => HoldingSide.Sold,
        _ => null,
    };
}
