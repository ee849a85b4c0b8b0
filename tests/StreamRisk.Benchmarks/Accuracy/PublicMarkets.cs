using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>The data sets that docs/evidence.md lists, from the folder in <c>STREAMRISK_DATA</c>.</summary>
internal static class PublicMarkets
{
    private const string Etfs = "etf12-log-returns.csv";

    private static readonly Dictionary<string, Func<string, Market>> Readers = new()
    {
        ["etf5"] = name => Daily(name, Request(Etfs, ReturnKind.Log, "AGG", "EEM", "EFA", "GLD", "IEF")),
        ["etf12"] = name => Daily(name, Request(Etfs, ReturnKind.Log)),
        ["dow"] = name => Daily(name, Request("dow30-log-returns.csv.gz", ReturnKind.Log)),
        ["world"] = name => Daily(name, Request("world-indices.csv")),
        ["us100"] = name => Stocks(name, longest: 400, step: 4),
        ["currencies"] = name => Daily(name, Request("ecb-fx-per-euro.csv")),
        ["us450"] = name => Stocks(name, longest: 450, step: 1),
        ["hourly"] = name => Hourly(name, Request("us-hourly-unadjusted.csv.gz")),
        ["sp500"] = name => Daily(name, Request("sp500-daily-ohlc.csv")),
        ["dem-gbp"] = name => Daily(name, Request("dem-gbp-returns.csv", ReturnKind.Percent)),
        ["tsla"] = name => Daily(name, Request("tsla-daily.csv", null, "Close")) with { Train = 250 },
    };

    private static string? Folder => Environment.GetEnvironmentVariable("STREAMRISK_DATA");

    public static IEnumerable<Market> Named(params string[] names)
    {
        if (Folder is null)
        {
            Console.WriteLine("no public data: STREAMRISK_DATA is not set");
            return [];
        }

        if (names.Except(Readers.Keys).FirstOrDefault() is { } unknown)
        {
            Console.WriteLine($"No set is named {unknown}. There are: {string.Join(", ", Readers.Keys)}.");
            return [];
        }

        return names.Select(name => Readers[name](name));
    }

    private static FileRequest Request(string file, ReturnKind? returns = null, params string[] columns) =>
        new(Path.Combine(Folder!, file)) { Returns = returns, Columns = columns };

    /// <summary>Of so many stocks with the most returns, in the file's order, one in each <paramref name="step"/>.</summary>
    private static Market Stocks(string name, int longest, int step)
    {
        var all = Daily(name, Request("us-500-stocks.csv.gz"));
        var chosen = Enumerable.Range(0, all.Symbols.Count).OrderByDescending(all.Observations).Take(longest).Order();
        return all.Only(name, [.. chosen.Where((_, place) => place % step == 0)]);
    }

    private static Market Daily(string name, FileRequest request) => Of(name, PriceFile.Open(request).ReadTable());

    // The times are New York's, read as they stand. A day's seven bars end at 10:00 to 16:00.
    private static Market Hourly(string name, FileRequest request)
    {
        var table = PriceFile.Open(request).ReadTable();
        table.LogReturns[table.Symbols.ToList().IndexOf("AAPL")][Array.FindIndex(table.Times, time => time >= new DateTime(2020, 8, 31))] += Math.Log(4);
        var gaps = table.Times.Zip(table.Times.Prepend(table.Times[0]), (time, before) => (time.Date - before.Date).Days switch
        {
            0 => Gap.None,
            1 => Gap.Overnight,
            _ => Gap.Weekend,
        });
        return Of(name, table) with { Slots = [.. table.Times.Zip(gaps, (time, gap) => new BarSlot(time.Hour - 10, 7, gap))] };
    }

    private static Market Of(string name, ReturnTable table) =>
        new(name, table.Symbols, [.. table.Times.Select((_, bar) => Array.ConvertAll(table.LogReturns, column => column[bar]))],
            new BarSlot[table.Times.Length], 1000);
}
