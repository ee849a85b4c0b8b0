using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>Finds the character between a text file's cells.</summary>
internal static class Separators
{
    /// <summary>For a file of one column.</summary>
    private const char None = '\0';

    /// <summary>The comma comes late because it is also a decimal mark.</summary>
    private const string Candidates = "\t;|, ";

    /// <param name="isHeader">Tells the header of the table that is wanted, if its names are known.</param>
    public static char Choose(FileRequest request, Func<char, RowReader> open, Predicate<Row>? isHeader)
    {
        if (request.Separator is { } named)
        {
            return named.ToLowerInvariant() switch
            {
                "tab" or "\\t" => '\t',
                "space" => ' ',
                "comma" => ',',
                "semicolon" => ';',
                "none" => None,
                [not ('"' or '\n' or '\r')] => named[0],
                _ => throw request.Error($"\"{Prose.Clip(named)}\" is no separator. Give --separator one character, or tab, space or none."),
            };
        }

        var samples = (None + Candidates).ToDictionary(separator => separator, separator => new Lazy<List<Row>>(() => Sample(open, separator)));
        if (isHeader is not null && Candidates.FirstOrDefault(separator => separator != ' ' && samples[separator].Value.Exists(isHeader)) is not None and var heading)
        {
            return heading;
        }

        if (IsOneColumn(request, samples[None].Value))
        {
            return None;
        }

        var holdingNumbers = Candidates.Where(separator => Most(samples[separator].Value, row => row.Cells.Length > 1 && row.Cells.Any(IsValue)));
        var splitting = Candidates.Where(separator => separator != ' ' && Most(samples[separator].Value, row => row.Cells.Length > 1));
        return holdingNumbers.Concat(splitting).Append(samples.Values.Any(sample => sample.Value.Count > 0) ? Likeliest(samples) : ',').First();
    }

    public static string Describe(char separator) => separator switch
    {
        None => "one column",
        '\t' => "tabs",
        ' ' => "spaces",
        ',' => "commas",
        ';' => "semicolons",
        _ => $"separator {separator}",
    };

    /// <summary>For a table that is shorter than the text around it.</summary>
    private static char Likeliest(Dictionary<char, Lazy<List<Row>>> samples) =>
        ",;\t|".MaxBy(separator => samples[separator].Value.Count(row => row.Cells.Length > 1 && row.Cells.Any(IsValue)));

    private static bool IsOneColumn(FileRequest request, List<Row> lines)
    {
        var numbers = lines.Where(line => CellKinds.Of(line[0]) == CellKind.Number).ToList();
        if (numbers.Count == 0 || !Most(lines, line => line.Cells.Length == 1 && CellKinds.Of(line[0]) is CellKind.Number or CellKind.Missing))
        {
            return false;
        }

        if (numbers.Find(line => line[0].Contains(',')) is not { } doubtful)
        {
            return true;
        }

        return lines.LastOrDefault(line => line.Line < numbers[0].Line && CellKinds.Of(line[0]) == CellKind.Text) is { } header
            ? !header[0].Contains(',')
            : request.Decimal == DecimalMark.Comma
                ? true
                : throw request.Error($"{doubtful[0]} could be one number or two. Add --decimal comma, or --separator comma.", doubtful.Line);
    }

    private static bool IsValue(string cell) => CellKinds.Of(cell) is CellKind.Number or CellKind.Date;

    private static bool Most(List<Row> rows, Func<Row, bool> holds) => rows.Count > 0 && rows.Count(holds) * 2 >= rows.Count;

    private static List<Row> Sample(Func<char, RowReader> open, char separator)
    {
        using var rows = open(separator);
        try
        {
            return rows.Take(100);
        }
        catch (InputException)
        {
            // Quotes may make sense only with another separator. A true fault comes again when the file is read.
            return [];
        }
    }
}
