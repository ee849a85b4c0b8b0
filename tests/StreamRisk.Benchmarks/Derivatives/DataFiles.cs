using System.Globalization;
using System.IO.Compression;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>Plain comma-separated files.</summary>
internal static class DataFiles
{
    /// <summary>The header too.</summary>
    public static List<string[]> Rows(string path)
    {
        using var file = File.OpenRead(path);
        using var reader = new StreamReader(path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line.Split(','))];
    }

    /// <summary>Of a file with a date and then a column for each symbol.</summary>
    public static (string[] Symbols, List<MarketDay> Days) Wide(string path)
    {
        var rows = Rows(path);
        var days = rows.Skip(1).Select(row => new MarketDay(Date(row[0]), Array.ConvertAll(row[1..], Number)));
        return (rows[0][1..], [.. days.Where(day => !Array.TrueForAll(day.Prices, double.IsNaN))]);
    }

    public static DateOnly Date(string cell) => DateOnly.Parse(cell, CultureInfo.InvariantCulture);

    public static double Number(string cell) => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
}
