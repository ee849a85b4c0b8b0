using System.Globalization;
using System.Text;
using StreamRisk.MarketData.Calendars;

namespace StreamRisk.Tests.MarketData.Files;

/// <summary>Random daily closes, some of them missing, and random positions. It writes each in every layout.</summary>
internal sealed class RandomBook
{
    private static readonly string[] Symbols = ["AAA", "BBB", "CCC"];
    private static readonly string[] ZoneNames = ["America/New_York", "Europe/Madrid", "Asia/Tokyo"];
    private static readonly NumberFormatInfo German = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    private readonly List<DateTime> days;
    private readonly List<Close> closes = [];
    private readonly List<Held> positions;

    public RandomBook(int seed)
    {
        var random = new Random(seed);
        var first = new DateTime(2023, 1, 2).AddDays(random.Next(365));
        days = [.. Enumerable.Range(0, 70).Select(day => first.AddDays(day)).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))];
        foreach (var symbol in Symbols)
        {
            var price = Math.Exp(3 + 5 * random.NextDouble());
            foreach (var day in days.Where((_, row) => row == 0 || symbol == Symbols[0] || random.Next(12) > 0))
            {
                // Eighths are exact, and so is the middle of a quote around them.
                price *= Math.Exp(0.06 * (random.NextDouble() - 0.5));
                closes.Add(new(day, symbol, Math.Round(price * 8) / 8));
            }
        }

        closes = [.. closes.OrderBy(close => close.Day)];
        positions = [.. Symbols.Select(symbol => new Held(symbol, random.Next(-9000, 9000) + 0.5, random.Next(1, 400)))];
    }

    /// <summary>As the configuration would state them.</summary>
    public string Stated => $"{{ {string.Join(", ", positions.Select(held => FormattableString.Invariant($"{held.Symbol}: {held.Quantity}")))} }}";

    /// <summary>The first is the plainest. Each is read with the missing code −99.99.</summary>
    public IEnumerable<(string Layout, byte[] Bytes)> Prices() =>
    [
        ("wide", Containers.Text(Wide())),
        ("gzip", Containers.Gzip(Containers.Text(Wide()))),
        ("zstd", Containers.Zstd(Containers.Text(Wide()))),
        ("zip", Containers.Zip(("prices.csv", Encoding.UTF8.GetString(Containers.Text(Wide()))))),
        ("workbook", Containers.Workbook(Wide())),
        ("wide Parquet", Containers.Parquet(Wide())),
        ("long Parquet", Containers.Parquet(Long(close => close.Day))),
        ("long", Containers.Text(Long(close => close.Day), '\t')),
        ("codes", Containers.Text(Wide().Select(row => Array.ConvertAll(row, cell => cell ?? -99.99)))),
        ("German, newest first", Containers.Text([["Kurse"], ["Datum", .. Symbols], .. Wide().Skip(1).Reverse().Select(InGerman)], ';')),
        ("OHLC", Containers.Text([["Date", "Ticker", "Open", "Close", "Volume"], .. closes.Select(close => Row(close.Day, close.Symbol, 1.5, close.Price, 900))])),
        ("quotes", Containers.Text([["date", "symbol", "bid", "ask"], .. closes.Select(close => Row(close.Day, close.Symbol, close.Price - 0.5, close.Price + 0.5))])),
        ("yfinance", Containers.Text([["Price", .. Symbols.Select(_ => "Close")], ["Ticker", .. Symbols], ["Date", "", "", ""], .. Wide().Skip(1)])),
        ("merged fields", Containers.Workbook([["Price", "Close", null, null], ["Ticker", .. Symbols], ["Date"], .. Wide().Skip(1)], "B1:D1")),
        ("Bloomberg", Containers.Workbook([[null, .. Symbols], [null, .. Symbols.Select(_ => "Last Price")], ["Dates", .. Symbols.Select(_ => "PX_LAST")], .. Wide().Skip(1)])),
        ("a date for each symbol", Containers.Text([[.. Symbols.SelectMany(symbol => Row(symbol, null))], [.. Symbols.SelectMany(_ => Row("Date", "PX_LAST"))], .. SideBySide()])),
        ("local midnights in UTC", Containers.Text(Long(close => MidnightOf(close).ToString("O", CultureInfo.InvariantCulture)))),
        ("local midnights since 1970", Containers.Text(Long(close => new DateTimeOffset(MidnightOf(close)).ToUnixTimeSeconds()))),
        ("Databento", Containers.Text([["ts_event", "rtype", "instrument_id", "close", "symbol"], .. closes.Select(InUnits)])),
    ];

    public IEnumerable<(string Layout, byte[] Bytes)> Positions() =>
    [
        ("plain", Containers.Text(Plain())),
        ("no header", Containers.Text(Plain().Skip(1))),
        ("workbook", Containers.Workbook(Plain())),
        ("Parquet", Containers.Parquet(Plain())),
        ("German", Containers.Text([["Depot"], ["Symbol", "Anzahl"], .. Plain().Skip(1).Select(InGerman)], ';')),
        ("statement", Containers.Text([["Positions, as of today"], ["Ticker", "Qty (Quantity)", "Value"], .. positions.Select(Accounted), ["Cash", "--", "$9.50"], ["Total", "--", "$9.50"]])),
        ("lots", Containers.Text([["symbol", "quantity", "detail"], .. positions.SelectMany(held => Lots(held).Skip(1))])),
        ("summary and lots", Containers.Text([["symbol", "quantity", "detail"], .. positions.SelectMany(Lots)])),
        ("snapshots", Containers.Text([["as of", "symbol", "quantity"], .. positions.SelectMany(held => new[] { Row(days[1], held.Symbol, held.Quantity), Row(days[0], held.Symbol, held.Lot) })])),
    ];

    /// <summary>For <c>--positions</c>. Each holds from the first day.</summary>
    public IEnumerable<(string Layout, byte[] Bytes)> DatedPositions()
    {
        List<object?[]> table = [["time", "book", "symbol", "quantity"], .. positions.Select(held => Row(days[0], "b", held.Symbol, held.Quantity))];
        return
        [
            ("plain", Containers.Text(table)),
            ("workbook", Containers.Workbook([["Positions by day"], .. table, ["Total", null, null, positions.Sum(held => held.Quantity)]])),
            ("Parquet", Containers.Parquet(table)),
            ("summary and lots", Containers.Text([["ReportDate", "Account", "Symbol", "Quantity", "Detail"], .. positions.SelectMany(Lots).Select(row => Row([days[0], "b", .. row]))])),
        ];
    }

    private static object?[] Row(params object?[] cells) => cells;

    private static object?[] InGerman(object?[] row) => Array.ConvertAll(row, cell => cell switch
    {
        DateTime day => day.ToString("dd.MM.yyyy", CultureInfo.InvariantCulture),
        double number => number.ToString("#,##0.0###", German),
        _ => cell,
    });

    private static object?[] InUnits(Close close) => [(close.Day - DateTime.UnixEpoch).Ticks * 100, 35, Array.IndexOf(Symbols, close.Symbol), (long)(close.Price * 1e9), close.Symbol];

    private static object?[] Accounted(Held held) => [held.Symbol, held.Quantity.ToString("#,##0.0;(#,##0.0)", CultureInfo.InvariantCulture), "$1.00"];

    private static object?[][] Lots(Held held) => [[held.Symbol, held.Quantity, "SUMMARY"], [held.Symbol, held.Lot, "LOT"], [held.Symbol, held.Quantity - held.Lot, "LOT"]];

    private static DateTime MidnightOf(Close close) => Zones.Find(ZoneNames[Array.IndexOf(Symbols, close.Symbol)])!.ToUtc(close.Day);

    private List<object?[]> Wide() =>
        [["date", .. Symbols], .. days.Select(day => Row([day, .. Symbols.Select(symbol => closes.Find(close => close.Day == day && close.Symbol == symbol)?.Price)]))];

    private List<object?[]> Long(Func<Close, object> time) => [["time", "symbol", "price"], .. closes.Select(close => Row(time(close), close.Symbol, close.Price))];

    private IEnumerable<object?[]> SideBySide() => days.Select((_, row) => Symbols
        .Select(symbol => closes.Where(close => close.Symbol == symbol).ElementAtOrDefault(row))
        .SelectMany(close => Row(close?.Day, close?.Price))
        .ToArray());

    private List<object?[]> Plain() => [["symbol", "quantity"], .. positions.Select(held => Row(held.Symbol, held.Quantity))];

    private sealed record Close(DateTime Day, string Symbol, double Price);

    /// <param name="Lot">One of the two lots that make it up.</param>
    private sealed record Held(string Symbol, double Quantity, double Lot);
}
