using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>What Databento's records mean, beyond what their header says.</summary>
internal static class Databento
{
    private const double UnitsToOne = 1e9;

    /// <summary>A cent, in units. No real price is so large a whole number.</summary>
    private const double FewestUnits = 1e7;

    public static bool Wrote(TableHead head) => head.Named("ts_event") is not null && (head.Named("rtype") ?? head.Named("publisher_id")) is not null;

    /// <summary>A file without symbols tells its instruments by number.</summary>
    public static Column? Instruments(TableHead head) => head.Named("instrument_id") is { } ids && ids.Sample.Distinct().Skip(1).Any() ? ids : null;

    public static Layout Read(FileRequest request, Layout layout)
    {
        var head = layout.Head;
        var series = request.PriceColumn is null && ListsOrders(head) ? [TopOfBook(request, head, layout.Series[0])] : layout.Series;
        var prices = series[0].Value.Sample;
        var inUnits = prices.All(cell => cell.TrimStart('-').All(char.IsAsciiDigit)) && prices.Any(cell => Math.Abs(NumberText.Guess(cell) ?? 0) >= FewestUnits);
        return layout with
        {
            Series = series,
            Time = request.TimeColumn is null && layout.Time is { } time ? time with { SaysUtc = true } : layout.Time,
            UnitsToOne = inUnits ? UnitsToOne : 1,
            CarriesSides = false,
            BarLength = head.Named("rtype")?.Sample.FirstOrDefault() switch
            {
                "32" or "ohlcv-1s" => TimeSpan.FromSeconds(1),
                "33" or "ohlcv-1m" => TimeSpan.FromMinutes(1),
                "34" or "ohlcv-1h" => TimeSpan.FromHours(1),
                _ => TimeSpan.Zero,
            },
        };
    }

    /// <summary>Whether its column of prices also holds those of orders that were added or cancelled, at any depth.</summary>
    private static bool ListsOrders(TableHead head) => head.Named("action") is { } action && action.Sample.Any(cell => cell != "T");

    private static SeriesColumns TopOfBook(FileRequest request, TableHead head, SeriesColumns series) =>
        head.Named("bid_px_00") is { } bid && head.Named("ask_px_00") is { } ask
            ? new(series.Symbol, bid, ask)
            : throw request.Error("its rows are orders, whose prices are not the market's. Export the schema trades, mbp-1 or ohlcv.");
}
