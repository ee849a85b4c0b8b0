using System.Text;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Metrics;
using StreamRisk.Tests.Configuration;

namespace StreamRisk.Tests.Monitor.Metrics;

public class BookGaugesTests
{
    private static readonly Forecast Blank = new()
    {
        Id = "1",
        Kind = ForecastKinds.Bar,
        Universe = "us",
        Book = "b",
        AsOf = default,
        Currency = "USD",
        Model = new("hs", 0, ModelStatuses.Ok),
    };

    [Fact]
    public async Task An_unknown_limit_is_flagged_and_has_no_use() => Assert.Equal(
        [
            """streamrisk_limit_unknown{universe="us",book="b",measure="es"} 0""",
            """streamrisk_limit_unknown{universe="us",book="b",measure="var"} 1""",
            """streamrisk_limit_use_ratio{universe="us",book="b",measure="es"} 0.5""",
        ],
        await SeriesAsync("limit_", Blank with { Limits = [new("var", 100, 10, "unknown"), new("es", 100, 50, "ok")] }));

    [Fact]
    public async Task An_unknown_stress_result_is_flagged_and_has_no_figure() => Assert.Equal(
        ["""streamrisk_stress_incomplete{universe="us",book="b",stress="crash"} 1"""],
        await SeriesAsync("stress_", Blank with { Stresses = [new("crash", Conditional: false, Pnl: null)] }));

    [Fact]
    public async Task An_unknown_days_pnl_has_no_series() => Assert.Empty(await SeriesAsync("day_pnl", Blank));

    private static async Task<List<string>> SeriesAsync(string prefix, Forecast forecast)
    {
        var board = new UniverseBoard(Configs.Load(Configs.Minimal).Universes[0].Settings, opened: default);
        board.Post(forecast, now: default);
        var registry = Prometheus.Metrics.NewCustomRegistry();
        new BookGauges(new(Prometheus.Metrics.WithCustomRegistry(registry))).Write(board);
        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text);
        var lines = Encoding.UTF8.GetString(text.ToArray()).Split('\n');
        return [.. lines.Where(line => line.StartsWith($"streamrisk_{prefix}", StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
    }
}
