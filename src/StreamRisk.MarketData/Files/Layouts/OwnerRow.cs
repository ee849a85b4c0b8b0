using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>The row that gives each column's symbol where the header gives its field, as yfinance and Bloomberg write.</summary>
/// <param name="Place">Among the first rows of the file.</param>
/// <param name="Symbols">By column.</param>
internal sealed record OwnerRow(int Place, string?[] Symbols)
{
    private const int MostRowsAbove = 3;

    /// <param name="first">The first row of data.</param>
    /// <param name="usual">What each column holds.</param>
    public static OwnerRow? Find(List<Row> rows, int header, int first, CellKind[] usual)
    {
        var names = rows[header];
        var numeric = Enumerable.Range(1, Math.Max(usual.Length - 1, 0)).Where(index => usual[index] == CellKind.Number).ToList();
        if (OverDates(names, usual) is { } beside && TellsApart(beside, names, numeric))
        {
            return new(header, beside);
        }

        var hasPrices = numeric.Exists(index => Fields.Of(names[index]) is { Field: Field.AdjustedClose or Field.Close or Field.Price or Field.Bid });
        var repeats = numeric.DistinctBy(index => names[index]).Count() < numeric.Count || HasSeveralDates(names);
        bool Fits(OwnerRow row) => TellsApart(row.Symbols, names, numeric) && (IsLabelled(rows[row.Place]) && Math.Abs(row.Place - header) == 1
            ? (hasPrices || repeats) && numeric.TrueForAll(index => rows[row.Place][index].Length > 0)
            : repeats && NamesSymbols(row.Symbols, numeric) && (hasPrices || numeric.TrueForAll(index => names[index].Contains('_'))));
        return Enumerable.Range(1, MostRowsAbove).Select(up => header - up).Prepend(header + 1)
            .Where(at => at >= 0 && at < first)
            .Select(at => new OwnerRow(at, Spread(rows[at], usual.Length)))
            .OrderBy(row => !IsLabelled(rows[row.Place]))
            .FirstOrDefault(Fits);
    }

    /// <summary>The symbols of a header that names each above its column of dates. Null if it does not.</summary>
    public static string?[]? OverDates(Row header, CellKind[] usual)
    {
        var dates = Enumerable.Range(0, usual.Length).Where(index => usual[index] == CellKind.Date).ToList();
        bool NamesSymbol(int index) =>
            CellKinds.Of(header[index]) == CellKind.Text && !Fields.MentionsTime(header[index])
            && usual.ElementAtOrDefault(index + 1) == CellKind.Number && (header[index + 1].Length == 0 || Fields.Of(header[index + 1]).Field != Field.Unknown);
        return dates.Count > 1 && dates.TrueForAll(NamesSymbol)
            ? Spread(header with { Cells = [.. header.Cells.Select((cell, index) => dates.Contains(index) ? cell : "")] }, usual.Length)
            : null;
    }

    private static bool IsLabelled(Row row) => row[0].ToLowerInvariant() is "ticker" or "tickers" or "symbol" or "symbols";

    private static bool HasSeveralDates(Row header) =>
        header.Cells.Where(cell => Fields.Of(cell) is { Field: Field.Time, Doubtful: false }).CountBy(cell => cell).Any(tally => tally.Value > 1);

    private static bool NamesSymbols(string?[] symbols, List<int> numeric) =>
        numeric.DistinctBy(index => symbols[index]).Count() > 1 && numeric.TrueForAll(index => CellKinds.Of(symbols[index]!) != CellKind.Date)
        && !numeric.TrueForAll(index => symbols[index] is "USD" or "EUR" or "GBP" or "GBp" or "JPY" or "CHF" or "CAD" or "AUD" or "HKD" or "CNY");

    private static bool TellsApart(string?[] symbols, Row header, List<int> numeric) =>
        numeric.TrueForAll(index => symbols[index] is not null) && numeric.DistinctBy(index => (symbols[index], header[index])).Count() == numeric.Count;

    /// <summary>A name holds for the columns to its right, up to the next name.</summary>
    private static string?[] Spread(Row row, int width)
    {
        var symbols = new string?[width];
        for (var index = 0; index < width; index++)
        {
            symbols[index] = row[index].Length > 0 ? row[index] : symbols.ElementAtOrDefault(index - 1);
        }

        return symbols;
    }
}
