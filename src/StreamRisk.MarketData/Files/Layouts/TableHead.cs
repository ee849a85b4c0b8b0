using System.Globalization;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>A column, as its header and its first rows show it.</summary>
/// <param name="Name">The header's text, or the column's number where there is none.</param>
/// <param name="Owner">The symbol that another row of the header gives it.</param>
/// <param name="Sample">The first cells that are not missing.</param>
internal sealed record Column(int Index, string Name, bool Named, string? Owner, CellKind Kind, string[] Sample)
{
    public (Field Field, int Rank, bool Doubtful) Meaning { get; } = Fields.Of(Name);

    public bool MayHoldNumbers => Kind == CellKind.Number || (Kind == CellKind.Missing && Named);

    public bool CountsRows => Index == 0 && Sample is ["0" or "1", _, ..] && Sample.Index().All(cell =>
        cell.Item == (cell.Index + Sample[0][0] - '0').ToString(CultureInfo.InvariantCulture));
}

/// <summary>Where a table begins among titles and notes, and what its columns are called.</summary>
internal sealed record TableHead(Row? Header, long FirstLine, IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows)
{
    private const int SampleRows = 300;

    public string Names => Prose.List(Columns.Where(column => column.Named || column.Kind != CellKind.Missing).Select(column => column.Name));

    public static TableHead Find(FileRequest request, RowSource source)
    {
        using var reader = source.Open();
        var rows = reader.Take(SampleRows);
        var kinds = rows.ConvertAll(row => Array.ConvertAll(row.Cells, cell => KindOf(request, cell)));
        var filled = kinds.FindAll(row => row.Contains(CellKind.Number) || row.Contains(CellKind.Date));
        if (filled.Count == 0)
        {
            throw request.Error(rows.Count == 0 ? "the file is empty." : "there are no rows of numbers.");
        }

        var usual = Usual(filled);
        var first = FirstDataRow(kinds, usual);
        first -= !usual.Contains(CellKind.Date) && first > 1 && IsFaultyNumber(rows[first - 2], rows[first - 1]) ? 1 : 0;
        var header = HeaderRow(rows, first, usual);
        var owners = header < 0 ? null : OwnerRow.Find(rows, header, first, usual);

        // A row of numbers below the header is data even if it is faulty, so that its fault is reported.
        var below = Math.Max(header, owners?.Place ?? -1) + 1;
        first = header >= 0 && kinds.FindIndex(below, Math.Max(first - below, 0), row => row.Contains(CellKind.Number)) is >= 0 and var faulty
            ? faulty
            : Math.Max(first, below);
        if (first >= rows.Count)
        {
            throw request.Error("there are no rows of numbers.");
        }

        var data = rows[first..];
        usual = Usual(kinds[first..].FindAll(row => row.Contains(CellKind.Number) || row.Contains(CellKind.Date)));
        var names = header < 0 ? null : Align(rows[header], data, usual);
        var width = owners?.Place == header ? Math.Max(names!.Cells.Length, usual.Length) : (names ?? data[0]).Cells.Length;
        var columns = Enumerable.Range(0, width).Select(index => ColumnAt(index, names, data, usual) with { Owner = owners?.Symbols.ElementAtOrDefault(index) });
        return new(names, data[0].Line, [.. columns], data);
    }

    /// <summary>For rows whose header is known.</summary>
    public static TableHead Of(Row header, IReadOnlyList<Row> rows)
    {
        List<Row> data = [.. rows.Take(SampleRows)];
        var usual = Usual(data.ConvertAll(row => Array.ConvertAll(row.Cells, CellKinds.Of)));
        return new(header, data[0].Line, [.. header.Cells.Select((_, index) => ColumnAt(index, header, data, usual))], data);
    }

    /// <summary>By name, or else by number from 1.</summary>
    public Column? Named(string name) =>
        Columns.FirstOrDefault(column => column.Name == name)
        ?? Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? Columns.FirstOrDefault(column => Fields.SameName(column.Name, name));

    public Column Require(FileRequest request, string name) =>
        Named(name) ?? throw request.Error($"there is no column {Prose.Clip(name)}. The columns are: {Names}.");

    /// <summary>A word that stands for a missing value is missing. Such a number is left a number, as it may be all that a column begins with.</summary>
    private static CellKind KindOf(FileRequest request, string cell) =>
        CellKinds.Of(cell) is var kind && kind == CellKind.Text && request.Missing.Has(cell) ? CellKind.Missing : kind;

    private static Column ColumnAt(int index, Row? header, List<Row> data, CellKind[] usual)
    {
        var name = header?[index].TrimStart('#', ' ') ?? "";
        string[] sample = [.. data.Select(row => row[index]).Where(cell => !CellKinds.IsMissing(cell))];
        return new(index, name.Length > 0 ? name : $"{index + 1}", name.Length > 0, Owner: null, usual.ElementAtOrDefault(index), sample);
    }

    /// <summary>The commonest kind of each column. Text loses a tie, and dates count thrice, since notes gather in their column.</summary>
    private static CellKind[] Usual(List<CellKind[]> rows) =>
    [
        .. Enumerable.Range(0, rows.Select(row => row.Length).DefaultIfEmpty().Max())
        .Select(index => rows.Select(row => row.ElementAtOrDefault(index))
            .Where(kind => kind != CellKind.Missing).CountBy(kind => kind)
            .OrderByDescending(tally => tally.Value * (tally.Key == CellKind.Date ? 3 : 1)).ThenBy(tally => tally.Key).FirstOrDefault().Key),
    ];

    private static int FirstDataRow(List<CellKind[]> rows, CellKind[] usual)
    {
        bool Has(CellKind[] row, CellKind kind, CellKind where) => row.Zip(usual).Contains((kind, where));
        var dated = usual.Contains(CellKind.Date)
            && rows.Count(row => Has(row, CellKind.Date, CellKind.Date)) * 2 >= rows.Count(row => row.Contains(CellKind.Number));
        var first = rows.FindIndex(row => Has(row, CellKind.Number, CellKind.Number)
            && (dated ? Has(row, CellKind.Date, CellKind.Date) : !Has(row, CellKind.Text, CellKind.Number)));
        first = first >= 0 ? first : rows.FindIndex(row => row.Contains(CellKind.Date) || row.Contains(CellKind.Number));
        while (first > 0 && (Has(rows[first - 1], CellKind.Date, CellKind.Date) || rows[first - 1].All(kind => kind == CellKind.Missing)))
        {
            first--;
        }

        // pandas heads unnamed columns with their numbers, and the index with nothing.
        return first == 0 && !dated && rows.Count > 2 && rows[0] is [CellKind.Missing, _, ..] && rows.Skip(1).All(row => row[0] == CellKind.Number)
            ? 1
            : first;
    }

    /// <summary>In a lone column, only its digits tell a faulty first number from a header below a title.</summary>
    private static bool IsFaultyNumber(Row above, Row row) =>
        row.Line == above.Line + 1 && (above.Cells, row.Cells) is ([var name], [var cell]) && !name.Any(char.IsDigit) && !IsNote(above)
        && (cell.Any(char.IsDigit) || cell.TrimStart('+', '-').ToLowerInvariant() is "inf" or "infinity" or "∞");

    /// <summary>Of the rows above the data that span it, the one with the most known names, and then the last. −1 when there is none.</summary>
    private static int HeaderRow(List<Row> rows, int first, CellKind[] usual)
    {
        var numeric = Enumerable.Range(0, usual.Length).Where(index => usual[index] == CellKind.Number).ToList();
        bool Spans(Row row) =>
            numeric.Count(index => row[index].Length > 0) * 2 >= numeric.Count || row.Cells.Length == usual.Length - 1 && !IsNote(row)
            || OwnerRow.OverDates(row, usual) is not null;
        int Known(Row row) => row.Cells.Count(cell => Fields.Of(cell).Field is not (Field.Unknown or Field.Symbol));
        int Words(Row row) => row.Cells.Count(cell => cell.Any(char.IsLetterOrDigit) && CellKinds.Of(cell) != CellKind.Number);
        return Enumerable.Range(0, first).Where(at => Spans(rows[at])).OrderBy(at => Known(rows[at])).ThenBy(at => Words(rows[at])).LastOrDefault(-1);
    }

    private static bool IsNote(Row row) => row.Cells is [var only]
        && (only.Contains(' ') || only.StartsWith("```", StringComparison.Ordinal) || only.StartsWith("sep=", StringComparison.Ordinal));

    /// <summary>R writes no header above the names of the rows.</summary>
    private static Row Align(Row header, List<Row> data, CellKind[] usual)
    {
        var overhangs = data.TrueForAll(row => row.Cells.Length == header.Cells.Length + 1)
            && usual.ElementAtOrDefault(header.Cells.Length) != CellKind.Missing;
        var namesRows = usual is [CellKind.Date, ..]
            ? Fields.Of(header[0]).Field != Field.Time
            : data.Count > 1 && data[0][0] == "1" && data[1][0] == "2";
        return overhangs && namesRows ? header with { Cells = ["", .. header.Cells] } : header;
    }
}
