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

    public static RowSource Read(FileRequest request, Func<Stream> bytes)
    {
        var sheets = ReadSheets(request, bytes);
        var names = Prose.List(sheets.Select(sheet => sheet.Name));
        var tables = sheets.FindAll(sheet => request.Sheet is { } wanted
            ? sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
            : sheet.Visible && sheet.Rows.Count(row => row.Cells.Any(cell => CellKinds.Of(cell) == CellKind.Number)) > 1);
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

    private static List<(string Name, bool Visible, List<Row> Rows)> ReadSheets(FileRequest request, Func<Stream> bytes)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(bytes(), new() { FallbackEncoding = TextEncodings.Legacy });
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

    private static string Spell(object? value) => value switch
    {
        DateTime time => time.ToString(time.Year < 1900 ? "HH:mm:ss.fff" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };

    private sealed class StoredRows(List<Row> rows) : RowReader
    {
        private int index = -1;

        public override ReadOnlySpan<char> this[int column] => rows[index][column];

        public override bool Next()
        {
            if (++index >= rows.Count)
            {
                return false;
            }

            (Line, Count) = (rows[index].Line, rows[index].Cells.Length);
            return true;
        }

        public override void Dispose()
        {
        }
    }
}
