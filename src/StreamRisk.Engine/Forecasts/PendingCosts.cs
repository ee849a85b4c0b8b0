using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;

namespace StreamRisk.Engine.Forecasts;

/// <summary>What each jump that is not confirmed would bring a book, if it proved real.</summary>
internal sealed class PendingCosts
{
    private readonly Instruments instruments;
    private readonly List<(int Factor, PendingJump Jump, double[] Growth)> jumps = [];

    /// <param name="valuation">As of <paramref name="time"/>.</param>
    public PendingCosts(Market market, Instruments instruments, Valuation valuation, DateTime time, Func<PendingPrints, Print?> standing)
    {
        this.instruments = instruments;
        foreach (var (index, factor) in market.Factors.Index())
        {
            if (standing(factor.Pending) is { } print)
            {
                jumps.Add((index, new(factor.Name, print.Time, print.Price, Pnl: null), valuation.GrowthTo(instruments.Supposing(index, print, time))));
            }
        }
    }

    /// <summary>Null if none touches these positions.</summary>
    public IReadOnlyList<PendingJump>? Of(Exposures priced)
    {
        List<PendingJump>? costs = null;
        foreach (var (factor, jump, growth) in jumps)
        {
            if (priced.Where(symbol => instruments.Listings[symbol].Factors.Contains(factor)) is { Symbols.Length: > 0 } touched)
            {
                var pnl = touched.Symbols.Zip(touched.Amounts, (symbol, size) => size * growth[symbol]).Sum();
                (costs ??= []).Add(jump with { Pnl = double.IsFinite(pnl) ? pnl : null });
            }
        }

        return costs;
    }
}
