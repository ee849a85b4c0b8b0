using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>A book's whole position in a symbol from some time on, as a file has it.</summary>
/// <param name="IsDate">Whether the time is a date alone.</param>
/// <param name="Price">Of the trade.</param>
internal sealed record PositionRow(long Line, Stamp Time, bool IsDate, string Book, string Symbol, double Quantity, double? Price)
{
    /// <summary>The contracts that are gone were exercised or assigned.</summary>
    public bool Exercised { get; init; }
}

/// <summary>A table with the columns time, book, symbol and quantity, and perhaps price, exercised, currency and multiplier. Its rows may come in any order.</summary>
internal sealed class PositionTable
{
    private readonly int book;
    private readonly int? price;
    private readonly int? exercised;

    public PositionTable(FileRequest request)
    {
        Sheet = new(request);
        book = Sheet.Header.Account ?? throw Lacks("book");
        price = Sheet.Header.Find("price");
        exercised = Sheet.Header.Find("exercised");
        if (Sheet.Rows.FirstOrDefault(row => row.Header != Sheet.Header && !row.Header.IsLike(Sheet.Header)) is { } other)
        {
            throw request.Error("a second table with other columns begins here. Give all rows one header.", other.Header.Row.Line);
        }
    }

    public PositionSheet Sheet { get; }

    public FileRequest Request => Sheet.Request;

    public Stream OpenBytes() => Sheet.Source.OpenBytes();

    /// <param name="known">The symbols that books may hold. Rows of others are given too.</param>
    public List<PositionRow> Read(IReadOnlySet<string> known, List<string> warnings)
    {
        var listed = new PositionSieve(Sheet, known, warnings).Sift();
        if (Sheet.Source.Warning is not null)
        {
            warnings.Add(Request.Sentence($"only its {Sheet.Source.Description} is read. Put all rows on one sheet."));
        }

        if (listed.Count == 0)
        {
            return [];
        }

        var time = TimeColumns.Find(Request, TableHead.Of(Sheet.Header.Row, [.. listed.Select(row => row.Row)])) ?? throw Lacks("time");
        var summaries = new SummaryRows(Request with { Rows = RowMeaning.Lots }, warnings);
        var once = listed.GroupBy(row => (Date: row[time.Date.Index], Clock: row[time.Clock?.Index], row.Account, row.Symbol))
            .SelectMany(held => WithLotsAdded(summaries.Once([.. held])))
            .OrderBy(row => row.Line)
            .ToList();
        List<PositionRow> rows = [.. once.Zip(Sheet.TimesOf(once, time), (row, stamp) => RowOf(row, time, stamp))];
        if (time.Date.Index == Sheet.Header.Snapshot && Vanished(rows) is { } last)
        {
            var doubt = $"{Prose.Clip(last.Symbol)} is not in the last snapshot of {Prose.Clip(last.Book)}, but stays held. Close it with a row of 0.";
            warnings.Add(Request.Sentence(doubt, last.Line));
        }

        // Spreadsheets and pandas write each date with its midnight.
        return rows.TrueForAll(row => IsBareMidnight(row.Time)) ? rows.ConvertAll(row => row with { IsDate = true }) : rows;
    }

    private static bool IsBareMidnight(Stamp stamp) => stamp.Offset is null && stamp.Clock.TimeOfDay == TimeSpan.Zero;

    /// <summary>The last row of a position that is open, and that its book's last rows do not repeat.</summary>
    private static PositionRow? Vanished(List<PositionRow> rows) => (
        from book in rows.GroupBy(row => row.Book)
        let end = book.Max(row => row.Time.Clock)
        from held in book.GroupBy(row => row.Symbol)
        let last = held.MaxBy(row => row.Time.Clock)
        where last.Time.Clock < end && last.Quantity != 0
        select last).FirstOrDefault();

    private static List<ListedRow> WithLotsAdded(List<ListedRow> rows) =>
        rows.Count > 1 && rows.TrueForAll(SummaryRows.IsLot) ? [rows[0] with { Quantity = ListedRow.Sum(rows) }] : rows;

    private InputException Lacks(string name) => Request.Error(
        $"there is no column {name}. Give it the header time,book,symbol,quantity."
        + (Sheet.Header == PositionHeader.Implied ? "" : $" It has: {Prose.List(Sheet.Header.Row.Cells)}."));

    private PositionRow RowOf(ListedRow row, TimeColumns time, Stamp? written)
    {
        var stamp = written ?? throw Sheet.Refuse(row, time.Date.Index, "is not a date or time. Write one as 2024-06-10 or 2024-06-10T14:30:00Z.");
        var isDate = IsBareMidnight(stamp) && !row[time.Date.Index].Contains(':') && row[time.Clock?.Index].Length == 0;
        var utc = time.SaysUtc && !IsBareMidnight(stamp) ? stamp with { Offset = stamp.Offset ?? TimeSpan.Zero } : stamp;
        var name = row.Account.Length > 0 ? row.Account : throw Sheet.Refuse(row, book, "names nothing. Fill it in.");
        double? traded = CellKinds.IsMissing(row[price])
            ? null
            : Sheet.NumberOf(row[price]) ?? throw Sheet.Refuse(row, price!.Value, "is not a number. Write one as 73.15, or leave it empty for the market's.");
        return new(row.Line, utc, isDate, name, row.Symbol, row.Quantity!.Value, traded) { Exercised = IsExercised(row) };
    }

    private bool IsExercised(ListedRow row) => row[exercised].ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "1" => true,
        "FALSE" or "NO" or "0" or "" => false,
        _ => throw Sheet.Refuse(row, exercised!.Value, "is neither true nor false. Write one of those, or leave it empty."),
    };
}
