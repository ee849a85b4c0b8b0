using System.Runtime.InteropServices;

namespace StreamRisk.MarketData.Files;

/// <summary>What a whole pass over a file shows: its order, and whether its values are what they were said to be.</summary>
internal sealed class Survey
{
    private readonly List<(long Count, double Least, double SumOfSizes, double Latest, long Leaps)> bySymbol = [];

    public Survey(IEnumerable<FileValue> observations)
    {
        var previous = default(DateTime);
        foreach (var (symbol, time, value, _) in observations)
        {
            Ascending &= time >= previous;
            Descending &= time <= previous || Count == 0;
            (First, Last, previous) = (time < First ? time : First, time > Last ? time : Last, time);
            Count++;
            while (bySymbol.Count <= symbol)
            {
                bySymbol.Add((0, double.PositiveInfinity, 0, value, 0));
            }

            ref var tally = ref CollectionsMarshal.AsSpan(bySymbol)[symbol];
            var leap = value > 1.5 * tally.Latest || tally.Latest > 1.5 * value ? 1 : 0;
            tally = (tally.Count + 1, value < tally.Least ? value : tally.Least, tally.SumOfSizes + Math.Abs(value), value, tally.Leaps + leap);
        }
    }

    public long Count { get; }

    public DateTime First { get; } = DateTime.MaxValue;

    public DateTime Last { get; }

    public bool Ascending { get; } = true;

    public bool Descending { get; } = true;

    public bool Has(int symbol) => symbol < bySymbol.Count && bySymbol[symbol].Count > 0;

    /// <summary>A symbol whose "returns" never fall, though a market's would. −1 when there is none. One among others may be cash.</summary>
    public int PricesAmongReturns()
    {
        var large = bySymbol.FindIndex(tally => tally is { Count: > 1, Least: > 0.2 } or { Count: >= 30, Least: > 0.005 });
        return large >= 0 || !bySymbol.TrueForAll(tally => tally.Least > 0) ? large : bySymbol.FindIndex(tally => tally.Count >= 30);
    }

    /// <summary>A symbol whose "prices" often leap by half from one row to the next, though they never cross zero. −1 when there is none.</summary>
    public int UnlikePrices() =>
        Ascending || Descending ? bySymbol.FindIndex(tally => tally is { Leaps: >= 3, Least: > 0 } && tally.Leaps * 10 > tally.Count) : -1;

    /// <summary>A symbol whose returns are so large that they may be in percent. −1 when there is none.</summary>
    public int PercentAmongFractions() => bySymbol.FindIndex(tally => tally.Count >= 10 && tally.SumOfSizes / tally.Count > 0.2);
}
