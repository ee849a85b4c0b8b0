using System.Runtime.InteropServices;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files;

/// <summary>What a whole pass over a file shows: its order, and whether its values are what they were said to be.</summary>
internal sealed class Survey
{
    private readonly List<SymbolTally> bySymbol = [];

    public Survey(IEnumerable<FileValue> observations)
    {
        var previous = default(DateTime);
        foreach (var observation in observations)
        {
            var time = observation.Time;
            Ascending &= time >= previous;
            Descending &= time <= previous || Count == 0;
            First = time < First ? time : First;
            Last = time > Last ? time : Last;
            previous = time;
            Count++;
            while (bySymbol.Count <= observation.Symbol)
            {
                bySymbol.Add(new());
            }

            CollectionsMarshal.AsSpan(bySymbol)[observation.Symbol].Add(observation);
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

    /// <summary>The prices such as 9999 that tower over all others of their symbols.</summary>
    public IEnumerable<FileValue> CodesAmongPrices() => bySymbol
        .Where(tally => tally is { Largest.Value: >= 999, NextLargest: > 0 } && tally.Largest.Value > 2 * tally.NextLargest && MissingCodes.IsNines(tally.Largest.Value))
        .Select(tally => tally.Largest);

    private struct SymbolTally()
    {
        private double latest;

        public long Count { get; private set; }

        public double Least { get; private set; } = double.PositiveInfinity;

        public FileValue Largest { get; private set; }

        /// <summary>The largest value that differs from <see cref="Largest"/>.</summary>
        public double NextLargest { get; private set; }

        public double SumOfSizes { get; private set; }

        public long Leaps { get; private set; }

        public void Add(in FileValue observation)
        {
            var value = observation.Value;
            Leaps += Count > 0 && (value > 1.5 * latest || latest > 1.5 * value) ? 1 : 0;
            Count++;
            SumOfSizes += Math.Abs(value);
            Least = value < Least ? value : Least;
            latest = value;
            if (value > Largest.Value)
            {
                NextLargest = Largest.Value;
                Largest = observation;
            }
            else if (value > NextLargest && value < Largest.Value)
            {
                NextLargest = value;
            }
        }
    }
}
