using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>Finds a statement's tables of positions among its titles and its other tables.</summary>
internal sealed class StatementParts
{
    private const int MostTitleRows = 5;
    private const int MostCells = 10_000_000;
    private const int MostCharacters = 256_000_000;

    private readonly FileRequest request;
    private readonly List<StatementPart> parts = [];
    private readonly List<ListedRow> rows = [];
    private readonly List<Row> preamble = [];
    private readonly List<Row> title = [];

    /// <summary>The header of the table that is being passed over.</summary>
    private Row? otherTable;

    public StatementParts(FileRequest request, RowSource source)
    {
        this.request = request;
        var cells = 0;
        var characters = 0L;
        using var reader = source.Open();
        while (reader.Next())
        {
            var row = reader.Copy();
            cells += row.Cells.Length;
            characters += row.Cells.Sum(cell => cell.Length);
            if (cells > MostCells || characters > MostCharacters)
            {
                throw request.Error($"the limit for positions is {Prose.Count(MostCells, "cell")} and {Prose.Count(MostCharacters, "character")}.", row.Line);
            }

            Take(row);
        }

        if (parts.Count == 0)
        {
            TakeWithoutHeader();
        }

        if (parts is not [{ Header: var only }] || PositionHeader.IsTagged(only.Row))
        {
            EventLines = [.. parts.Where(part => part.ListsEvents && !PositionHeader.IsTagged(part.Header.Row)).Select(part => part.Header.Row.Line)];
            parts.RemoveAll(part => part.ListsEvents);
            rows.RemoveAll(row => row.Part.ListsEvents);
        }

        if (parts.Count == 0)
        {
            throw request.Error("its tables list trades or other events, and none lists positions. Export the open positions.");
        }
    }

    public PositionHeader FirstHeader => parts[0].Header;

    public IReadOnlyList<ListedRow> Rows => rows;

    /// <summary>The headers of the tables that were taken for trades by their words alone.</summary>
    public IReadOnlyList<long> EventLines { get; } = [];

    private static bool IsFilled(string cell) => cell.Length > 0;

    private static bool IsValue(string cell) => CellKinds.Of(cell) is CellKind.Number or CellKind.Date;

    private static bool FitsUnder(PositionHeader header, Row row) => !CellKinds.IsMissing(row[header.Symbol]) && NumberText.Guess(header.Quantities.CellOf(row)) is not null;

    private static bool IsOtherHeader(PositionHeader current, Row row) =>
        PositionHeader.IsTagged(row)
        || (row.Cells.Count(IsFilled) > 1 && !Labels.IsRemark(row[0]) && !row.Cells.Any(IsValue) && !CellKinds.IsMissing(row[0])
            && (PositionHeader.CountNames(row) > 0 || row.Cells.Length != current.Row.Cells.Length));

    private void Take(Row row)
    {
        var current = parts.LastOrDefault();
        if (current is not null && otherTable is null && FitsUnder(current.Header, row))
        {
            TakeBelow(current, row);
            title.Clear();
            return;
        }

        if (PositionHeader.Of(request, row) is { } header)
        {
            parts.Add(new(header, string.Join(' ', title.TakeLast(MostTitleRows).SelectMany(note => note.Cells).Where(IsFilled))));
            otherTable = null;
            title.Clear();
            return;
        }

        if (current is null)
        {
            preamble.Add(row);
        }
        else if (IsOtherHeader(current.Header, row))
        {
            // It may yet be a position whose quantity is faulty.
            rows.AddRange(otherTable is null && PositionHeader.CountNames(row) < 2 && !PositionHeader.IsTagged(row) ? [new(current, row)] : []);
            otherTable = row;
        }
        else
        {
            TakeBelow(current, row);
        }

        NoteTitle(row);
    }

    private void TakeBelow(StatementPart current, Row row)
    {
        var header = current.Header;
        if (otherTable is null)
        {
            if (!PositionHeader.IsTagged(header.Row) || (row[0] == header.Row[0] && row[1] == "Data"))
            {
                rows.Add(new(current, row));
            }
        }
        else if (FitsUnder(header, row) && !PositionHeader.IsTagged(otherTable) && PositionHeader.CountNames(otherTable) < 2 && !header.ListsEvents)
        {
            throw request.Error(
                $"this may be a position, or a row of another table that begins on line {otherTable.Line}. Remove that line, or that table.", row.Line);
        }
    }

    private void NoteTitle(Row row)
    {
        if (row.Cells.Count(IsFilled) <= 2 && !row.Cells.Any(Labels.MentionsTotal))
        {
            title.Add(row);
        }
        else
        {
            title.Clear();
        }
    }

    private void TakeWithoutHeader()
    {
        var content = preamble.FindAll(row => !Labels.IsRemark(row[0]) || FitsUnder(PositionHeader.Implied, row));
        if (content.Count == 0)
        {
            throw request.Error("the file is empty. For a book that holds nothing, give it the header symbol,quantity.");
        }

        var first = content.FindIndex(row => row.Cells.Any(cell => NumberText.Guess(cell) is not null));
        var header = (first < 0 ? content : content[..first]).Where(row => first < 0 || row.Cells.Count(IsFilled) > 1).MaxBy(row => row.Cells.Count(IsFilled));
        if (header is not null)
        {
            var advice = request is { ConfiguredUnder: null, OptionPrefix: null } ? "" : " Name them with --symbol-column NAME and --quantity-column NAME.";
            throw request.Error($"there must be the columns symbol and quantity. There are: {Prose.List(header.Cells)}.{advice}", header.Line);
        }

        parts.Add(new(PositionHeader.Implied, ""));
        rows.AddRange(content.Select(row => new ListedRow(parts[0], row)));
    }
}
