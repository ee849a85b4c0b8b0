using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Books;

/// <summary>P&amp;L from a snapshot of version 1, which kept sums and not the trades behind them. NaN is unknown.</summary>
/// <param name="DayStart">Names the trading day that it belongs to.</param>
/// <param name="Close">The end of the snapshot's last closed bar.</param>
/// <param name="Day">Through that close.</param>
/// <param name="Held">With <paramref name="Bar"/>, of that bar.</param>
/// <param name="Missed">What positions that were taken on after that close did not earn.</param>
internal sealed record CarriedPnl(DateTime DayStart, DateTime Close, double Day, double Held, double Bar, double Missed)
{
    /// <summary>Adds this to what the ledger shows for a bar.</summary>
    public Earnings AddTo(Earnings ledger, ClosedBars bars)
    {
        if (bars.Last.End == Close)
        {
            return new(new(Held), new(Bar), new(Day));
        }

        var bar = bars.Previous == Close ? -Missed : 0;
        var day = bars.DayStart == DayStart ? Day - Missed : bars.DayStart == Close ? -Missed : 0;
        return ledger + new Earnings(default, new(bar, Counts: false), new(day, Counts: day != 0));
    }
}
