using System.Globalization;
using ExcelDataReader;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>Reads one sheet of an Excel workbook into memory, with numbers and dates spelled as in a clean CSV file.</summary>
internal static class Workbook
{
    public const int LargestUnpacked = 512 << 20;

    private const int MostCells = 10_000_000;
    private const int MostMerged = 20_000;

    /// <param name="isHeader">Tells the table that is wanted. Null: any table of numbers.</param>
    public static RowSource Read(FileRequest request, Func<Stream> bytes, Predicate<Row>? isHeader)
    {
        var sheets = ReadSheets(request, bytes);
        var names = Prose.List(sheets.Select(sheet => sheet.Name));
        Predicate<List<Row>>[] signs = [rows => isHeader is not null && rows.Exists(isHeader), rows => rows.Count(HasNumber) > 1, rows => rows.Exists(HasNumber)];
        var tables = request.Sheet is { } wanted
            ? sheets.FindAll(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            : signs.Select(sign => sheets.FindAll(sheet => sheet.Visible && sign(sheet.Rows))).FirstOrDefault(found => found.Count > 0, []);
        if (tables.Count == 0)
        {
            var lack = request.Sheet is null ? "no sheet holds a table of numbers" : $"there is no sheet {Prose.Clip(request.Sheet)}";
            throw request.Error($"{lack}. The sheets are: {names}.");
        }

        var (name, _, rows) = tables[0];
        var warning = tables.Count > 1
            ? $"only the sheet {Prose.Clip(name)} is read. Choose another with --sheet NAME. The sheets are: {names}."
            : null;
        return new(() => new StoredRows(rows), $"sheet {Prose.Clip(name)}", Warning: warning);
    }

    private static bool HasNumber(Row row) => row.Cells.Any(cell => CellKinds.Of(cell) == CellKind.Number);

    private static List<(string Name, bool Visible, List<Row> Rows)> ReadSheets(FileRequest request, Func<Stream> bytes)
    {
        try
        {
            // This also registers the code pages, which the library's own default needs before it can be replaced.
            var legacy = TextEncodings.Legacy;
            using var reader = ExcelReaderFactory.CreateReader(bytes(), new() { FallbackEncoding = legacy });
            var (sheets, cells) = (new List<(string, bool, List<Row>)>(), 0L);
            do
            {
                var rows = new List<Row>();
                for (var line = 1; reader.Read(); line++)
                {
                    if ((cells += reader.FieldCount + 1) > MostCells)
                    {
                        throw request.Error($"the workbook has more than the limit of {Prose.Count(MostCells, "cell")}. Save the sheet as CSV.");
                    }

                    rows.Add(new(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Spell(reader.GetValue(column)))]));
                }

                SpreadMergedNames(rows, reader.MergeCells ?? []);
                rows.RemoveAll(row => row.Cells.All(cell => cell.Length == 0));
                sheets.Add((reader.Name ?? "", reader.VisibleState is null or "visible", rows));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports damage by exceptions of many kinds.
            throw request.Error($"the workbook is damaged or protected by a password. {Prose.Clip(error.Message)}");
        }
    }

    /// <summary>A name above several columns, as pandas writes one, heads each. One that begins in the first column is a title.</summary>
    private static void SpreadMergedNames(List<Row> rows, CellRange[] merged)
    {
        foreach (var range in merged.Take(MostMerged).Where(range => range.FromColumn > 0 && range.FromRow == range.ToRow && range.FromRow < rows.Count))
        {
            var row = rows[range.FromRow];
            if (CellKinds.Of(row[range.FromColumn]) == CellKind.Text && range.ToColumn >= range.FromColumn && range.ToColumn < row.Cells.Length)
            {
                Array.Fill(row.Cells, row[range.FromColumn], range.FromColumn, range.ToColumn - range.FromColumn + 1);
            }
        }
    }

    private static string Spell(object? value) => value switch
    {
        DateTime time => time.ToString(time.Year < 1900 ? "HH:mm:ss.fff" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
