using System.Globalization;
using System.IO.Compression;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;
using Normal = StreamRisk.Numerics.Distributions.Normal;

namespace StreamRisk.Models.Tests.Vines;

/// <summary>Data for vines, by symbol, and the figures that the tests take from it. A fit sees only ranks, so returns serve as uniforms.</summary>
internal static class Markets
{
    public const int Sectors = 10;

    public static ParallelOptions OneCore { get; } = new() { MaxDegreeOfParallelism = 1 };

    public static (string[] Names, double[][] Rows) Etfs() => LastThousand("etf12-log-returns.csv");

    public static (string[] Names, double[][] Rows) Dow() => LastThousand("dow30-log-returns.csv.gz");

    /// <summary>One market factor and ten sectors, symbol i being in sector i % 10. With <paramref name="nu"/>, all share one t scale.</summary>
    public static double[][] Factor(int symbols, int bars, ulong seed, double? nu = null)
    {
        var rng = new Rng(seed);
        var factors = Noise(Sectors + 1, bars, rng);
        var scales = Enumerable.Range(0, bars).Select(_ => nu is { } degrees ? Math.Sqrt(degrees / Gamma.Sample(rng, degrees / 2, 0.5)) : 1).ToArray();
        return [.. Noise(symbols, bars, rng).Select((own, i) =>
        {
            var (market, sector) = Loadings(i);
            var rest = Math.Sqrt(1 - market * market - sector * sector);
            return own.Select((e, t) => scales[t] * (market * factors[Sectors][t] + sector * factors[i % Sectors][t] + rest * e)).ToArray();
        })];
    }

    public static double FactorCorrelation(int i, int j) =>
        i == j ? 1 : Loadings(i).Market * Loadings(j).Market + (i % Sectors == j % Sectors ? Loadings(i).Sector * Loadings(j).Sector : 0);

    public static double[][] Noise(int symbols, int bars, Rng rng) =>
        [.. Enumerable.Range(0, symbols).Select(_ => Enumerable.Range(0, bars).Select(_ => rng.NextNormal()).ToArray())];

    public static Vine Fit(double[][] rows, VineStructure structure = VineStructure.Auto, bool gas = false, Vine? keep = null)
    {
        var fit = Vine.Fit(rows, new VineOptions(structure, gas, keep), OneCore);
        Assert.True(fit.Vine is not null, fit.Reason);
        return fit.Vine;
    }

    public static float[][] Draw(Vine vine, int count = 16_384, Dictionary<int, double>? givenScores = null)
    {
        var (points, rows) = (new ScenarioPoints(vine.Symbols, count, seed: 1), Scores.Rows(vine.Symbols, count));
        if (givenScores is null)
        {
            vine.Draw(points, rows);
        }
        else
        {
            vine.DrawGiven(points, givenScores.ToDictionary(pair => pair.Key, pair => Normal.Cdf(pair.Value)), rows);
        }

        return rows;
    }

    public static VineCard Card(Vine vine) => vine.Card([.. Enumerable.Range(0, vine.Symbols).Select(i => $"S{i}")]);

    public static float[][] NormalScores(double[][] rows) =>
        [.. rows.Select(row => row.Ranks().Select(rank => (float)Normal.Quantile(rank / (row.Length + 1))).ToArray())];

    public static double[] Book(float[][] rows, Func<int, double> weight)
    {
        var book = new double[rows[0].Length];
        foreach (var (row, size) in rows.Select((row, i) => (row, weight(i))).Where(position => position.Item2 != 0))
        {
            for (var s = 0; s < book.Length; s++)
            {
                book[s] += size * row[s];
            }
        }

        return book;
    }

    public static double Spread(float[][] rows, Func<int, double> weight) => Book(rows, weight).PopulationStandardDeviation();

    public static double Correlation(float[] a, float[] b) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(a.Select(x => (double)x), b.Select(x => (double)x));

    private static (double Market, double Sector) Loadings(int symbol) => (0.4 + 0.3 * (symbol * 0.618 % 1), 0.25 + 0.2 * (symbol * 0.414 % 1));

    private static (string[] Names, double[][] Rows) LastThousand(string name)
    {
        using var file = File.OpenRead(Repository.Shared($"data/{name}"));
        using var reader = new StreamReader(name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        var lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var names = lines[0].Split(',')[1..];
        var days = Array.ConvertAll(lines[^1000..], line => line.Split(','));
        return (names, [.. names.Select((_, i) => days.Select(day => double.Parse(day[i + 1], CultureInfo.InvariantCulture)).ToArray())]);
    }
}
