using System.Text;
using System.Text.Json.Nodes;
using StreamRisk.Tests.MarketData.Files;
using StreamRisk.Tests.Studies.Backtesting;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Commands;

/// <summary>Each kind is the first thing that a fresh process reads, so that nothing else has set up what it needs.</summary>
public sealed class KindsOfFileTests : IDisposable
{
    private static readonly double[] Closes = [.. BacktestFolder.Walk(61).Select(prices => prices[0])];
    private static readonly List<object?[]> Table = [["date", "A"], .. Closes.Select((close, day) => new object?[] { new DateTime(2024, 1, 1).AddDays(day), close })];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("windows-1252")]
    [InlineData("gzip")]
    [InlineData("zstd")]
    [InlineData("zip")]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    public void Fit_reads_it(string kind) => AssertFitted(Cli.Run(Fit(Write(kind, Table))));

    [Fact]
    public void Fit_reads_Parquet_from_a_pipe() =>
        AssertFitted(Cli.RunProgram(Repository.Program("sh"), ["-c", "cat \"$0\" | dotnet \"$@\"", Write("parquet", Table), Cli.Assembly, .. Fit("-")]));

    [Fact]
    public void Check_reads_positions_from_a_workbook_of_one_row_and_from_Parquet()
    {
        List<object?[]> held = [["symbol", "quantity"], ["A", 1250.5]];
        var books = $"{{ x: {{ positions: {Write("xlsx", held)} }}, p: {{ positions: {Write("parquet", held)} }} }}";
        var result = Cli.Run("check", "--config", folder.Write("c.yaml", $"symbols: [A]\nbar: 1d\nbooks: {books}\n"));
        Assert.Equal(0, result.Status);
        Assert.Contains("1 position from 1 row (A 1250.5); sheet Data.", result.Error);
        Assert.Contains("1 position from 1 row (A 1250.5); Parquet.", result.Error);
    }

    [Fact]
    public void Codes_for_missing_values_may_begin_with_a_minus()
    {
        List<object?[]> table = [.. Table, [new DateTime(2025, 1, 1), -99.99], [new DateTime(2025, 1, 2), -999]];
        AssertFitted(Cli.Run([.. Fit(Write("gzip", table)), "--missing", "-99.99,-999"]));
    }

    private static string[] Fit(string path) => ["fit", path, "--model", "normal", "--mle", "--json"];

    private static void AssertFitted(CliResult result)
    {
        Assert.True(result.Status == 0, result.Error);
        var summary = JsonNode.Parse(result.Out)!;
        Assert.Equal(60, (int)summary["observations"]!);
        Assert.Equal(100 * Math.Log(Closes[^1] / Closes[0]) / 60, (double)summary["returnMean"]!, 1e-9);
    }

    private string Write(string kind, List<object?[]> table)
    {
        var text = Containers.Text(table);
        File.WriteAllBytes(folder[kind], kind switch
        {
            "gzip" => Containers.Gzip(text),
            "zstd" => Containers.Zstd(text),
            "zip" => Containers.Zip(("a.csv", Encoding.UTF8.GetString(text))),
            "xlsx" => Containers.Workbook(table),
            "parquet" => Containers.Parquet(table),
            _ => [.. Encoding.Latin1.GetBytes("# Börse\n"), .. text],
        });
        return folder[kind];
    }
}
