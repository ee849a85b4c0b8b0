using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace StreamRisk.Tests.MarketData.Files;

/// <summary>Writes a table, whose cells are text, numbers, times or null, as each kind of file.</summary>
internal static class Containers
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Text(IEnumerable<object?[]> rows, char separator = ',') =>
        Encoding.UTF8.GetBytes(string.Concat(rows.Select(row => string.Join(separator, row.Select(cell => Spell(cell, separator))) + "\n")));

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zstd(byte[] bytes)
    {
        using var compressor = new ZstdSharp.Compressor();
        return compressor.Wrap(bytes).ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2024, 3, 8);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Its first sheet holds a note, and its second the table.</summary>
    /// <param name="merged">Ranges such as <c>B1:C1</c>.</param>
    public static byte[] Workbook(IEnumerable<object?[]> rows, params string[] merged) => Zip(
        ("[Content_Types].xml", "<Types/>"),
        ("_rels/.rels", Links(("w", "officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml",
            $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='Notes' sheetId='1' r:id='a'/><sheet name='Data' sheetId='2' r:id='b'/></sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels", Links(("a", "worksheet", "a.xml"), ("b", "worksheet", "b.xml"), ("s", "styles", "styles.xml"))),
        ("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"),
        ("xl/a.xml", Sheet([["Read me"]], [])),
        ("xl/b.xml", Sheet(rows, merged)));

    /// <summary>The first row names the columns.</summary>
    public static byte[] Parquet(IEnumerable<object?[]> table, int rowsOfGroup = 25) => ParquetAsync([.. table], rowsOfGroup).GetAwaiter().GetResult();

    private static async Task<byte[]> ParquetAsync(List<object?[]> table, int rowsOfGroup)
    {
        DataField[] fields = [.. table[0].Select((name, column) => table.Skip(1).Select(row => row[column]).First(cell => cell is not null) switch
        {
            string => new DataField<string>((string)name!),
            DateTime => new DateTimeDataField((string)name!, DateTimeFormat.DateAndTimeMicros, isAdjustedToUTC: false),
            _ => (DataField)new DataField<double?>((string)name!),
        })];
        var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes))
        {
            foreach (var rows in table.Skip(1).Chunk(rowsOfGroup))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (column, field) in fields.Index())
                {
                    var cells = rows.Select(row => row[column]).ToList();
                    await (field switch
                    {
                        DateTimeDataField => group.WriteAsync<DateTime>(field, cells.Cast<DateTime>().ToArray()),
                        DataField<string> => group.WriteAsync(field, cells.Cast<string?>().ToArray()),
                        _ => group.WriteAsync<double>(field, cells.Cast<double?>().ToArray()),
                    });
                }
            }
        }

        return bytes.ToArray();
    }

    private static string Spell(object? cell, char separator) => cell switch
    {
        DateTime time => time.ToString(time == time.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        string text when text.Contains(separator) => $"\"{text}\"",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Sheet(IEnumerable<object?[]> rows, string[] merged) =>
        $"<worksheet {Main}><sheetData>{string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))}</sheetData>"
        + $"<mergeCells>{string.Concat(merged.Select(range => $"<mergeCell ref='{range}'/>"))}</mergeCells></worksheet>";

    private static string Cell(object? value) => value switch
    {
        null => "<c/>",
        string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        DateTime time => FormattableString.Invariant($"<c s='1'><v>{time.ToOADate()}</v></c>"),
        _ => FormattableString.Invariant($"<c><v>{value}</v></c>"),
    };

    private static string Links(params (string Id, string Type, string Target)[] links) =>
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
        + string.Concat(links.Select(link => $"<Relationship Id='{link.Id}' Type='{Relations}/{link.Type}' Target='{link.Target}'/>"))
        + "</Relationships>";
}
