using System.Text.Encodings.Web;
using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Fitting;

/// <summary>The folder that a fit writes its files to.</summary>
internal sealed class FitFolder
{
    private const int SmallHeight = 250, WideHeight = 380;
    private static readonly JsonSerializerOptions Json =
        new(Wire.Json) { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private readonly string path;

    /// <summary>Made before the work, so that a bad path wastes none.</summary>
    public FitFolder(string path)
    {
        try
        {
            this.path = Directory.CreateDirectory(path).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--out {path}: the folder cannot be made. {error.Message}", error);
        }
    }

    public string Report => Path.Combine(path, "report.html");

    public static string ToJson(object summary) => JsonSerializer.Serialize(summary, Json);

    public void WriteColumns(string name, IReadOnlyList<(string Header, Func<int, object?> Cell)> columns, int rows)
    {
        using var csv = new CsvWriter(Path.Combine(path, name), columns.Select(column => column.Header));
        for (var row = 0; row < rows; row++)
        {
            csv.Row([.. columns.Select(column => column.Cell(row))]);
        }
    }

    public void Write(object summary, FitText text, IEnumerable<ChartGroup> groups)
    {
        File.WriteAllText(Path.Combine(path, "summary.json"), ToJson(summary) + "\n");
        var page = text.ToPage();
        foreach (var group in groups)
        {
            var (width, height) = group.Wide ? (Chart.FullWidth, WideHeight) : (Chart.HalfWidth, SmallHeight);
            var charts = Array.ConvertAll(group.Charts, chart => chart.Inline(width, height));
            File.WriteAllBytes(Path.Combine(path, group.FileName), Chart.Stack(group.Charts, width, height));
            page.Section(group.Heading, [.. group.Wide ? charts : [Blocks.Grid(charts)], Blocks.Note(group.Note)]);
        }

        File.WriteAllText(Report, page.ToString());
    }
}
