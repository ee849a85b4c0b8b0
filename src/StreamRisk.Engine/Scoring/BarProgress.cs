using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Scoring;

/// <summary>What one unit of a listing's size did.</summary>
/// <param name="Growth">Its P&amp;L. NaN where the two prices cannot be compared.</param>
/// <param name="Resize">The size that it has become.</param>
/// <param name="Money">The amount of money that it was.</param>
internal sealed record UnitProgress(double Growth, double Resize, double Money);

/// <summary>From the last close to a later valuation.</summary>
/// <param name="start">The end of the last closed bar.</param>
internal sealed class BarProgress(Instruments instruments, DateTime start, Valuation now)
{
    private readonly Valuation before = instruments.At(start);
    private readonly UnitProgress?[] known = new UnitProgress?[instruments.Listings.Count];

    public UnitProgress this[int symbol] => known[symbol] ??= new(
        instruments.HadClosed(symbol, start) || now[symbol].Mark == before[symbol].Mark ? before.GrowthTo(now, symbol) : double.NaN,
        instruments.Listings[symbol].Pricer.IsLinear ? 1 : now[symbol].Size / before[symbol].Size,
        Math.Abs(before[symbol].Money));
}
