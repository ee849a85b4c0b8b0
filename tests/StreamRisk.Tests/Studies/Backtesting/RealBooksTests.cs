using System.Globalization;
using System.IO.Compression;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Support;
using static System.FormattableString;

namespace StreamRisk.Tests.Studies.Backtesting;

/// <summary>
/// Books of real prices through the built program, against their accounts in decimal arithmetic. The short form fits the default
/// model more cheaply, over the same days.
/// </summary>
public sealed class RealBooksTests(ITestOutputHelper log) : IDisposable
{
    private const int Training = 1000;

    private static readonly Dictionary<string, string> IndexCurrencies = new()
    {
        ["N225"] = "JPY",
        ["SSEC"] = "CNY",
        ["HSI"] = "HKD",
        ["NIFTY"] = "INR",
        ["DAX"] = "EUR",
        ["CAC"] = "EUR",
        ["FTSE"] = "GBP",
        ["SPX"] = "USD",
        ["NDX"] = "USD",
        ["TSX"] = "CAD",
        ["BVSP"] = "BRL",
    };

    private readonly BacktestFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_rolled_position_in_WTI_has_the_PnL_of_its_contracts_and_breaches_as_it_should()
    {
        var rows = Table("wti-futures.csv.gz");
        var settlements = rows.ToDictionary(row => (row["date"], row["contract"]), row => Decimal(row["settle"]));
        var fronts = rows.FindAll(row => row["nearby"] == "1");
        var account = new Dictionary<string, decimal>();
        var rolls = new List<string>();
        foreach (var (yesterday, today) in fronts.Zip(fronts.Skip(1)))
        {
            // On a contract's last day it is sold, and the next one is bought, both at their settlements.
            var paid = settlements[(yesterday["date"], today["contract"])];
            account[today["date"]] = 10 * 1000 * (Decimal(today["settle"]) - paid);
            if (today["contract"] != yesterday["contract"])
            {
                rolls.Add(Invariant($"{{ symbol: CL, date: {today["date"]}, roll: {paid - Decimal(yesterday["settle"])} }}"));
            }
        }

        Assert.Equal(224, rolls.Count);
        Assert.Equal(-559_000, account["2020-04-20"]);
        Backtest(["date,CL", .. fronts.Select(row => $"{row["date"]},{row["settle"]}")], $$"""
            symbols: [CL]
            instruments: { CL: { type: future, multiplier: 1000, moves: absolute } }
            actions: [{{string.Join(", ", rolls)}}]
            books: { long: { positions: { CL: 10 } }, short: { positions: { CL: -10 } } }
            """);
        Assert.InRange(BreachRate("long", account, sign: 1), 0.006, 0.015);
        Assert.InRange(BreachRate("short", account, sign: -1), 0.006, 0.015);
    }

    [Fact]
    public void A_dollar_book_of_world_indices_has_the_PnL_of_its_account_and_breaches_as_it_should()
    {
        var indices = Table("world-indices.csv").ToDictionary(row => row["date"]);
        var fixings = Table("ecb-fx-per-euro.csv").ToDictionary(row => row["date"]);
        var dates = indices.Keys.Union(fixings.Keys).Order(StringComparer.Ordinal)
            .SkipWhile(date => !indices.ContainsKey(date)).Reverse().SkipWhile(date => !indices.ContainsKey(date)).Reverse().ToList();
        string[] currencies = [.. IndexCurrencies.Values.Distinct().Except(["EUR"])];
        string[] columns = [.. IndexCurrencies.Keys, .. currencies];
        string Cell(string date, string column) => (IndexCurrencies.ContainsKey(column) ? indices : fixings).GetValueOrDefault(date)?[column] ?? "";

        var latest = new Dictionary<string, decimal> { ["EUR"] = 1 };
        decimal Dollars(string index) => latest[index] / latest[IndexCurrencies[index]] * latest["USD"];
        Dictionary<string, decimal>? units = null;
        var worth = new List<decimal>();
        foreach (var date in dates)
        {
            foreach (var column in columns.Where(column => Cell(date, column) != ""))
            {
                latest[column] = Decimal(Cell(date, column));
            }

            units ??= IndexCurrencies.Keys.ToDictionary(index => index, index => Math.Round(1_000_000 / Dollars(index)));
            worth.Add(units.Sum(held => held.Value * Dollars(held.Key)));
        }

        var account = Enumerable.Range(1, dates.Count - 1).ToDictionary(day => dates[day], day => worth[day] - worth[day - 1]);
        var symbols = string.Join(',', [.. IndexCurrencies.Keys, .. currencies.Select(currency => $"EUR{currency}")]);
        string Positions(int sign) => string.Join(", ", units!.Select(held => Invariant($"{held.Key}: {sign * held.Value}")));
        Backtest([$"date,{symbols}", .. dates.Select(date => string.Join(',', [date, .. columns.Select(column => Cell(date, column))]))], $$"""
            symbols: [{{symbols}}]
            instruments: { {{string.Join(", ", IndexCurrencies.Select(index => $"{index.Key}: {{ currency: {index.Value} }}"))}} }
            books: { long: { positions: { {{Positions(1)}} } }, short: { positions: { {{Positions(-1)}} } } }
            """);
        Assert.InRange(BreachRate("long", account, sign: 1), 0.006, 0.015);

        // The model is too cautious for the short book, so that has only its P&L and the upper bound.
        Assert.InRange(BreachRate("short", account, sign: -1), 0, 0.015);
    }

    private static decimal Decimal(string cell) => decimal.Parse(cell, NumberStyles.Float, CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Table(string name)
    {
        using var file = File.OpenRead(Repository.Shared($"data/{name}"));
        using var reader = new StreamReader(name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        var lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => header.Zip(line.Split(',')).ToDictionary())];
    }

    private void Backtest(string[] prices, string universe)
    {
        var model = Scenario.Long ? "" : "model: { estimation: mle, scenarios: 2048, refitEvery: 500 }\n";
        File.WriteAllLines(folder.Prices, prices);
        folder.Succeed("--config", folder.Temp.Write("risk.yaml", $"bar: 1d\n{model}{universe}"), "--train", $"{Training}");
    }

    /// <summary>Of the 99% VaR. Each day after the training must have been scored, on the account's P&amp;L to the cent.</summary>
    private double BreachRate(string book, Dictionary<string, decimal> account, int sign)
    {
        var scored = folder.Csv("var_es_timeseries.csv").FindAll(row => row["book"] == book && row["confidence"] == "0.99");
        Assert.Equal(account.Keys.Skip(Training), scored.Select(row => row["time"][..10]));
        Assert.All(scored, row => Assert.Equal((double)(sign * account[row["time"][..10]]), BacktestFolder.Number(row["pnl"]), 0.005));

        var breaches = scored.Count(row => -sign * account[row["time"][..10]] > Decimal(row["var"]));
        log.WriteLine(Invariant($"{book}: P&L {scored.Sum(row => Decimal(row["pnl"])):N2}, {breaches} breaches in {scored.Count} days"));
        return (double)breaches / scored.Count;
    }
}
