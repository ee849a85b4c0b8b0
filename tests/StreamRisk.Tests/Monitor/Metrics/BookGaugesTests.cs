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

    [Fact]
    public async Task Only_the_five_largest_underlyings_and_those_with_a_limit_have_a_series()
    {
        double[] vegas = [1, -70, 2, 60, 50, 40, 30];
        var forecast = Blank with
        {
            Greeks = new(0, 0, Vega: 113, 0, 0),
            Underlyings = [.. vegas.Select((vega, index) => new UnderlyingSensitivities($"U{index}", new(0, 0, vega, 0, 0)))],
            Limits = [new("vega:U0", 10, 1, "ok")],
        };
        Assert.Equal(
            new[] { ("U0", 1), ("U1", -70), ("U3", 60), ("U4", 50), ("U5", 40), ("U6", 30) }.Select(each =>
                $$"""streamrisk_underlying_greek{universe="us",book="b",underlying="{{each.Item1}}",greek="vega"} {{each.Item2}}"""),
            await SeriesAsync("underlying_greek", forecast));
    }

    [Fact]
    public async Task The_Greeks_lose_their_series_when_they_are_no_longer_known()
    {
        var priced = Blank with { Greeks = new(1, 2, 3, 4, 5) };
        Assert.Contains("""streamrisk_greek{universe="us",book="b",greek="theta"} 4""", await SeriesAsync("greek", priced));
        Assert.Empty(await SeriesAsync("greek", priced, Blank));
    }

    [Fact]
    public async Task Notes_are_counted_by_kind_though_nothing_has_a_price() => Assert.Equal(
        [
            """streamrisk_instrument_notes{universe="us",book="b",kind="bad-quote"} 0""",
            """streamrisk_instrument_notes{universe="us",book="b",kind="borrowed"} 0""",
            """streamrisk_instrument_notes{universe="us",book="b",kind="old-price"} 0""",
            """streamrisk_instrument_notes{universe="us",book="b",kind="thin-curve"} 0""",
            """streamrisk_instrument_notes{universe="us",book="b",kind="unpriced"} 2""",
        ],
        await SeriesAsync("instrument_notes", Blank with { Notes = [new("X", NoteKinds.Unpriced, ""), new("Y", NoteKinds.Unpriced, "")] }));

    /// <summary>After a scrape of each forecast in turn.</summary>
    private static async Task<List<string>> SeriesAsync(string prefix, params Forecast[] forecasts)
    {
        var board = new UniverseBoard(Configs.Load(Configs.Minimal).Universes[0].Settings, opened: default);
        var registry = Prometheus.Metrics.NewCustomRegistry();
        var sweep = new GaugeSweep(Prometheus.Metrics.WithCustomRegistry(registry));
        var gauges = new BookGauges(sweep);
        foreach (var forecast in forecasts)
        {
            board.Post(forecast, now: default);
            gauges.Write(board);
            sweep.Sweep();
        }

        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text);
        var lines = Encoding.UTF8.GetString(text.ToArray()).Split('\n');
        return [.. lines.Where(line => line.StartsWith($"streamrisk_{prefix}", StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
    }
}
