using System.Globalization;
using System.Text.Json.Nodes;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Studies.Backtesting;

/// <summary>A folder with a file of prices in it, and the results of backtesting that file.</summary>
internal sealed class BacktestFolder : IDisposable
{
    private static readonly DateTime Start = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public BacktestFolder(int days = 400) => WritePrices(Walk(days));

    public TempFolder Temp { get; } = new();

    public string Prices => Temp["prices.csv"];

    public string Out => Temp["out"];

    public string this[string name] => Path.Combine(Out, name);

    public static string Day(int day) => Start.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>By day, the prices of three symbols whose normal returns share a factor.</summary>
    public static double[][] Walk(int days, Func<int, double>? volatility = null, ulong seed = 3)
    {
        var (rng, prices) = (new Rng(seed), new double[] { 100, 50, 20 });
        return [.. Enumerable.Range(0, days).Select(day =>
        {
            var market = rng.NextNormal();
            return prices = [.. prices.Select(price => price * Math.Exp((volatility?.Invoke(day) ?? 0.01) * (0.6 * market + 0.8 * rng.NextNormal())))];
        })];
    }

    /// <summary>NaN is an empty cell.</summary>
    public void WritePrices(IEnumerable<double[]> rows) => File.WriteAllLines(Prices, rows
        .Select((prices, day) =>
            string.Join(',', [Day(day), .. prices.Select(price => double.IsNaN(price) ? "" : price.ToString(CultureInfo.InvariantCulture))]))
        .Prepend("date,A,B,C"));

    public CliResult Run(params string[] args) => Cli.Run(["backtest", Prices, "--out", Out, .. args]);

    public void Succeed(params string[] args)
    {
        var result = Run(args);
        Assert.True(result.Status == 0, result.Error);
    }

    public List<Dictionary<string, string>> Csv(string name)
    {
        var rows = File.ReadLines(this[name]).Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    public JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(this[name]))!;

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public void Dispose() => Temp.Dispose();
}
