using System.Globalization;
using System.Text.Json.Nodes;

namespace StreamRisk.Tests.Support;

/// <summary>The single series on which the reference fits were made, and those fits.</summary>
internal static class SharedSeries
{
    public static JsonNode Reference(string name) => JsonNode.Parse(File.ReadAllText(Repository.Shared($"reference/{name}")))!;

    public static double[] Column(string file, string name)
    {
        var rows = Array.ConvertAll(File.ReadAllLines(Repository.Shared(file)), line => line.Split(','));
        var column = Array.IndexOf(rows[0], name);
        return Array.ConvertAll(rows[1..], row => double.Parse(row[column], CultureInfo.InvariantCulture));
    }

    /// <summary>Percent log returns.</summary>
    public static double[] Returns(string series) => series switch
    {
        "tsla" => Array.ConvertAll(Column("data/tsla-daily.csv", "Log_Return"), value => 100 * value),
        "demgbp" => Column("data/dem-gbp-returns.csv", "return_pct"),
        _ => Differences(Column("data/sp500-daily-ohlc.csv", "Adj Close")),
    };

    private static double[] Differences(double[] prices) => [.. prices.Zip(prices[1..], (before, after) => 100 * Math.Log(after / before))];
}
