using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>The data sets that docs/evidence.md lists, from the folder in <c>STREAMRISK_DATA</c>.</summary>
internal static class PublicMarkets
{
    public static IEnumerable<Market> All()
    {
        if (Environment.GetEnvironmentVariable("STREAMRISK_DATA") is not { } folder)
        {
            Console.WriteLine("no public data: STREAMRISK_DATA is not set");
            yield break;
        }

        FileRequest Request(string name, ReturnKind? returns = null, params string[] columns) =>
            new(Path.Combine(folder, name)) { Returns = returns, Columns = columns };

        yield return Daily("5 ETFs", Request("etf12-log-returns.csv", ReturnKind.Log, "AGG", "EEM", "EFA", "GLD", "IEF"));
        yield return Daily("12 ETFs", Request("etf12-log-returns.csv", ReturnKind.Log));
        yield return Daily("Dow 30", Request("dow30-log-returns.csv.gz", ReturnKind.Log));
        yield return Hourly(Request("us-hourly-unadjusted.csv.gz"));
        yield return Daily("S&P 500", Request("sp500-daily-ohlc.csv"));
        yield return Daily("DEM/GBP", Request("dem-gbp-returns.csv", ReturnKind.Percent));
        yield return Daily("TSLA", Request("tsla-daily.csv", null, "Close")) with { Train = 250 };
    }

    private static Market Daily(string name, FileRequest request) => Of(name, PriceFile.Open(request).ReadTable());

    // The times are New York's, read as they stand. A day's seven bars end at 10:00 to 16:00.
    private static Market Hourly(FileRequest request)
    {
        var table = PriceFile.Open(request).ReadTable();
        table.LogReturns[table.Symbols.ToList().IndexOf("AAPL")][Array.FindIndex(table.Times, time => time >= new DateTime(2020, 8, 31))] += Math.Log(4);
        var gaps = table.Times.Zip(table.Times.Prepend(table.Times[0]), (time, before) => (time.Date - before.Date).Days switch
        {
            0 => Gap.None,
            1 => Gap.Overnight,
            _ => Gap.Weekend,
        });
        return Of("US hourly", table) with { Slots = [.. table.Times.Zip(gaps, (time, gap) => new BarSlot(time.Hour - 10, 7, gap))] };
    }

    private static Market Of(string name, ReturnTable table) =>
        new(name, table.Symbols, [.. table.Times.Select((_, bar) => Array.ConvertAll(table.LogReturns, column => column[bar]))],
            new BarSlot[table.Times.Length], 1000);
}
