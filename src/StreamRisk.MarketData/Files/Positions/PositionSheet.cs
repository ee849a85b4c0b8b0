using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>A file of positions, in any container and spelling that prices may have. It is held in memory.</summary>
internal sealed class PositionSheet
{
    private const double LargestNumber = 1e18;

    private readonly DecimalMark mark;
    private readonly ILookup<PositionHeader, ListedRow> byHeader;

    public PositionSheet(FileRequest request)
    {
        Request = request;
        Source = RowSource.Of(request, row => PositionHeader.Of(request, row) is not null);
        var parts = new StatementParts(request, Source);
        Header = parts.FirstHeader;
        EventLines = parts.EventLines;
        mark = request.Decimal ?? MarkOf(parts.Rows);
        var quantities = new RowQuantities(this);
        Rows = [.. parts.Rows.Select(row => row with { Quantity = quantities.Of(row) })];
        byHeader = Rows.ToLookup(row => row.Header);
    }

    public FileRequest Request { get; }

    public RowSource Source { get; }

    /// <summary>Of its first table.</summary>
    public PositionHeader Header { get; }

    public IReadOnlyList<ListedRow> Rows { get; }

    /// <inheritdoc cref="StatementParts.EventLines"/>
    public IReadOnlyList<long> EventLines { get; }

    public string Description => Source.Description + (mark == DecimalMark.Comma ? ", decimal comma" : "");

    public IEnumerable<ListedRow> RowsUnder(PositionHeader header) => byHeader[header];

    public double? NumberOf(string cell) =>
        NumberText.TryRead(cell.Replace("_", ""), mark, out var number) && Math.Abs(number) <= LargestNumber && cell is not [.., '%'] ? number : null;

    public InputException Refuse(ListedRow row, int column, string cause) =>
        Request.Error($"{(row[column].Length == 0 ? "an empty cell" : $"\"{Prose.Clip(row[column])}\"")} {cause}", row.Line, row.Header.Row[column]);

    /// <summary>The time of each row, and null where it has none.</summary>
    /// <param name="rows">Of one header.</param>
    public List<Stamp?> TimesOf(IReadOnlyList<ListedRow> rows, TimeColumns time)
    {
        List<Row> cells = [.. rows.Select(row => row.Row)];
        var order = Conventions.DateOrderOf(Request, new(() => new StoredRows(cells), ""), firstLine: 0, time) ?? DateOrder.Dmy;
        var times = new List<Stamp?>();
        using var reader = new StoredRows(cells);
        while (reader.Next())
        {
            times.Add(time.TryRead(reader, order, out var stamp) ? stamp : null);
        }

        return times;
    }

    private static IEnumerable<int> ReadColumns(PositionHeader header) => header.Quantities.All.Concat(new[] { header.Multiplier, header.Find("price") }.OfType<int>());

    private static List<DecimalMark> MarksOf(IEnumerable<string> cells) => [.. cells.Select(cell => NumberText.MarkOf(cell)).OfType<DecimalMark>().Distinct()];

    /// <summary>The quantities settle it, or else the other numbers. Without either, a file of commas has decimal points.</summary>
    private DecimalMark MarkOf(IReadOnlyList<ListedRow> rows)
    {
        if (MarksOf(rows.SelectMany(row => row.Header.Quantities.All.Select(column => row[column]))) is [var own, ..])
        {
            return own;
        }

        // An amount with its currency's code may be spelled for another country than the rest.
        var beside = MarksOf(rows.SelectMany(row => row.OtherCells).Where(cell => !cell.Any(char.IsLetter)));
        bool IsInDoubt(string cell) => NumberText.IsAmbiguous(cell) && beside switch
        {
            // A workbook's true numbers have a point, whatever its text has.
            [var only] => only == DecimalMark.Comma && Source.Separator is null && cell.Contains('.'),
            [] => Source.Separator == ';' || (cell.Contains(',') && Source.Separator is not (null or ',')),
            _ => true,
        };

        var doubts = from part in rows.GroupBy(row => row.Header)
                     from column in ReadColumns(part.Key)
                     from row in part
                     where IsInDoubt(row[column])
                     select Conventions.AskForMark(Request, row[column], row.Line, part.Key.Row[column]);
        return doubts.FirstOrDefault() is { } doubt ? throw doubt : beside.FirstOrDefault(DecimalMark.Point);
    }
}
