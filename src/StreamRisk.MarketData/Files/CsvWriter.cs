using System.Buffers;
using System.Globalization;

namespace StreamRisk.MarketData.Files;

/// <summary>RFC 4180 in UTF-8 with LF line ends: the same bytes on any system, and no text that a spreadsheet would run.</summary>
internal sealed class CsvWriter : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");
    private readonly TextWriter writer;

    public CsvWriter(string path, params IEnumerable<string> header)
        : this(new StreamWriter(path), header)
    {
    }

    public CsvWriter(TextWriter writer, params IEnumerable<string> header)
    {
        this.writer = writer;
        Row([.. header]);
    }

    /// <summary>Numbers round-trip; null and NaN are empty; a flag is 0 or 1; a time is RFC 3339 UTC.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        for (var column = 0; column < cells.Length; column++)
        {
            writer.Write(column == 0 ? "" : ",");
            writer.Write(Cell(cells[column]));
        }

        writer.Write('\n');
    }

    public void Dispose() => writer.Dispose();

    private static string Cell(object? value) => value switch
    {
        null => "",
        double number => double.IsFinite(number) ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : "",
        bool flag => flag ? "1" : "0",
        DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture),
        int or long or ulong or float => ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture),
        _ => Text(value.ToString() ?? ""),
    };

    private static string Text(string text)
    {
        var formula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        text = formula ? "'" + text : text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
