using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Forecasts;

/// <summary>What each jump that is not confirmed would bring a book, if it proved real.</summary>
internal sealed class PendingCosts
{
    private readonly Valuation valuation;
    private readonly List<(int Factor, PendingJump Jump, Valuation IfReal)> jumps = [];

    /// <param name="valuation">As of <paramref name="time"/>.</param>
    public PendingCosts(Market market, Instruments instruments, Valuation valuation, DateTime time, Func<PendingPrints, Print?> standing)
    {
        this.valuation = valuation;
        foreach (var (index, factor) in market.Factors.Index())
        {
            if (standing(factor.Pending) is { } print)
            {
                jumps.Add((index, new(factor.Name, print.Time, print.Price, Pnl: null), instruments.Supposing(index, print, time)));
            }
        }
    }

    /// <summary>Null if none touches these positions.</summary>
    public IReadOnlyList<PendingJump>? Of(Exposures priced)
    {
        List<PendingJump>? costs = null;
        foreach (var (factor, jump, ifReal) in jumps)
        {
            if (priced.Where(symbol => valuation.Listings[symbol].Factors.Contains(factor)) is { Symbols.Length: > 0 } touched)
            {
                var pnl = touched.Symbols.Zip(touched.Amounts, (symbol, size) => size * valuation.GrowthTo(ifReal, symbol)).Sum();
                (costs ??= []).Add(jump with { Pnl = double.IsFinite(pnl) ? pnl : null });
            }
        }

        return costs;
    }
}
