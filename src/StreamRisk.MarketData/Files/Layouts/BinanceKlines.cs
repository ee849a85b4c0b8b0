using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>Binance's archives of bars, most of which have no header.</summary>
internal static class BinanceKlines
{
    private static readonly string[] Names =
        ["open_time", "open", "high", "low", "close", "volume", "close_time", "quote_volume", "count", "taker_buy_volume", "taker_buy_quote_volume", "ignore"];

    /// <summary>With the names of the columns, if it is such a table: each bar closes on the last millisecond or microsecond of a second.</summary>
    public static TableHead Named(TableHead head) =>
        head is { Header: null, Columns.Count: 12 } && head.Rows.All(row => IsEpoch(row[0]) && IsEpoch(row[6])) && head.Rows[0][6].EndsWith("999", StringComparison.Ordinal)
            ? TableHead.Of(new(0, Names), head.Rows)
            : head;

    private static bool IsEpoch(string cell) => long.TryParse(cell, out var count) && EpochTime.TryRead(count, out _);
}
