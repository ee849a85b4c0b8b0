using System.Globalization;
using StreamRisk.Configuration;
using StreamRisk.Engine.Messages;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Benchmarks.Monitoring;

/// <summary>A universe of a given size as configuration and history files, and a one-factor market that goes on from that history.</summary>
internal sealed class Workload : IDisposable
{
    private const int HistoryBars = 1000;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("streamrisk-");
    private readonly Rng random = new(1);

    /// <param name="keys">More keys of the universe, in YAML's flow style.</param>
    /// <param name="end">Of the history. Default: long ago.</param>
    public Workload(int symbols, int books, int positions, string keys = "", int barSeconds = 60, DateTime? end = null, string kafka = "")
    {
        Symbols = [.. Enumerable.Range(0, symbols).Select(symbol => $"S{symbol}")];
        (Prices, Bar) = ([.. Symbols.Select(_ => 100.0)], TimeSpan.FromSeconds(barSeconds));
        Now = (end ?? new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc)) - (HistoryBars + 1) * Bar;
        var rows = Enumerable.Range(0, HistoryBars + 1).Select(_ => Step())
            .Select(time => string.Join(',', Prices.Select(price => price.ToString(CultureInfo.InvariantCulture)).Prepend(Rfc3339.Of(time))));
        File.WriteAllLines(Path.Combine(folder.FullName, "history.csv"), rows.Prepend($"time,{string.Join(',', Symbols)}"));

        string Book(int book) => $"b{book}: {{ positions: {{ "
            + string.Join(", ", Symbols.OrderBy(_ => random.NextDouble()).Take(positions).Select(symbol => $"{symbol}: {1 + random.Next(1000) - (book % 2 * 500.5)}")) + " } }";
        File.WriteAllText(Config, $$"""
            kafka: { {{kafka}} }
            universes:
              u: { symbols: [{{string.Join(", ", Symbols)}}], bar: {{barSeconds}}s, history: history.csv, books: { {{string.Join(",\n    ", Enumerable.Range(0, books).Select(Book))}} }, {{keys}} }
            """);
        Settings = ConfigurationFile.Load(Config);
    }

    public string Config => Path.Combine(folder.FullName, "config.yaml");

    public MonitorSettings Settings { get; }

    public string[] Symbols { get; }

    public double[] Prices { get; }

    public TimeSpan Bar { get; }

    /// <summary>The end of the bar whose closes are <see cref="Prices"/>.</summary>
    public DateTime Now { get; private set; }

    public DateTime Step()
    {
        var (market, scale) = (random.NextNormal(), random.NextDouble() < 0.05 ? 0.002 : 0.0007);
        for (var symbol = 0; symbol < Prices.Length; symbol++)
        {
            Prices[symbol] = Math.Round(Prices[symbol] * Math.Exp(scale * (0.6 * market + 0.8 * random.NextNormal())), 4);
        }

        return Now += Bar;
    }

    /// <summary>Whole bars of evenly spaced ticks, the symbols in turn.</summary>
    public IEnumerable<(int Symbol, DateTime Time, double Price)> Ticks(long count, int perBar)
    {
        for (long tick = 0; tick < count; tick++)
        {
            var place = (int)(tick % perBar);
            var end = place == 0 ? Step() : Now;
            yield return (place % Symbols.Length, end - TimeSpan.FromMilliseconds((long)(Bar.TotalMilliseconds * (perBar - 1 - place) / perBar)), Prices[place % Symbols.Length]);
        }
    }

    public void Dispose() => folder.Delete(recursive: true);
}
