using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files;

/// <summary>
/// A row for each time at which some symbol has a return. <c>LogReturns[symbol][row]</c> is a fraction, or NaN where the symbol
/// was not observed. The return after a missing price is the whole move since the last known one.
/// </summary>
internal sealed record ReturnTable(IReadOnlyList<string> Symbols, DateTime[] Times, double[][] LogReturns)
{
    private const long MostCells = 100_000_000;

    /// <summary>Of several prices of one symbol at one time, the last counts.</summary>
    public static ReturnTable Of(FileRequest request, IReadOnlyList<string> symbols, IEnumerable<FileValue> inTimeOrder)
    {
        var times = new List<DateTime>();
        var columns = symbols.Select(_ => new List<double>()).ToList();
        foreach (var (symbol, time, value, _) in inTimeOrder)
        {
            if (times.Count == 0 || times[^1] != time)
            {
                if ((long)times.Count * symbols.Count >= MostCells)
                {
                    throw request.Error("the table is too large. Take a part with --columns A,B or --last N.");
                }

                times.Add(time);
                columns.ForEach(column => column.Add(double.NaN));
            }

            columns[symbol][^1] = value;
        }

        return request.Returns is null
            ? new(symbols, [.. times.Skip(1)], [.. columns.Select(Differences)])
            : new(symbols, [.. times], [.. columns.Select(column => column.ToArray())]);
    }

    private static double[] Differences(List<double> prices)
    {
        var (returns, last) = (new double[prices.Count - 1], prices[0]);
        for (var row = 1; row < prices.Count; row++)
        {
            returns[row - 1] = Math.Log(prices[row] / last);
            last = double.IsNaN(prices[row]) ? last : prices[row];
        }

        return returns;
    }
}
