using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Scoring;

/// <summary>What one unit of each symbol's size did from the last close to a later valuation.</summary>
internal sealed class BarProgress
{
    /// <param name="start">The end of the last closed bar.</param>
    public BarProgress(Instruments instruments, DateTime start, Valuation now)
    {
        var before = instruments.At(start);
        Growth = before.GrowthTo(now);
        Resize = new double[Growth.Length];
        Money = new double[Growth.Length];
        foreach (var (symbol, listing) in instruments.Listings.Index())
        {
            Growth[symbol] = instruments.HadClosed(symbol, start) || now.Marks[symbol] == before.Marks[symbol] ? Growth[symbol] : double.NaN;
            Resize[symbol] = listing.Pricer.IsLinear ? 1 : now.Sizes[symbol] / before.Sizes[symbol];
            Money[symbol] = Math.Abs(before.Exposures[symbol] / before.Sizes[symbol]);
        }
    }

    /// <summary>Its P&amp;L. NaN where the two prices cannot be compared.</summary>
    public double[] Growth { get; }

    /// <summary>The size that it has become.</summary>
    public double[] Resize { get; }

    /// <summary>The amount of money that it was.</summary>
    public double[] Money { get; }
}
