using System.Globalization;
using System.IO.Compression;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>Plain comma-separated files in the folder that <c>STREAMRISK_DATA</c> names.</summary>
internal static class DataFiles
{
    public static string? Folder => Environment.GetEnvironmentVariable("STREAMRISK_DATA");

    /// <summary>The header too.</summary>
    public static List<string[]> Rows(string name)
    {
        using var file = File.OpenRead(Path.Combine(Folder!, name));
        using var reader = new StreamReader(name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line.Split(','))];
    }

    /// <summary>Of a file with a date and then a column for each symbol.</summary>
    public static (string[] Symbols, List<MarketDay> Days) Wide(string name)
    {
        var rows = Rows(name);
        var days = rows.Skip(1).Select(row => new MarketDay(Date(row[0]), Array.ConvertAll(row[1..], Number)));
        return (rows[0][1..], [.. days.Where(day => !Array.TrueForAll(day.Prices, double.IsNaN))]);
    }

    public static DateOnly Date(string cell) => DateOnly.Parse(cell, CultureInfo.InvariantCulture);

    public static double Number(string cell) => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
}
