using StreamRisk.Contracts;
using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Models.Risk;
using StreamRisk.Pricing.Instruments;

namespace StreamRisk.Engine.Forecasts;

/// <summary>
/// Splits a book's VaR and ES by kind of factor. Each position's component goes to its own kind, and what time, volatility, rates, spreads
/// and its currency did in the scenarios behind the figures is then moved to theirs. So the parts add up.
/// </summary>
internal static class RiskByKind
{
    public static List<FactorContribution> Of(Exposures exposures, Valuation valuation, BookRisk risk, TailScenarios behind, FactorScenarios all)
    {
        var tail = all.Among(behind.Scenarios);
        var parts = new SortedDictionary<RiskKind, VarAndEs>();
        void Add(RiskKind kind, double var, double es) => parts[kind] = parts.TryGetValue(kind, out var sum) ? new(sum.Var + var, sum.Es + es) : new(var, es);

        foreach (var (i, symbol) in exposures.Symbols.Index())
        {
            var listing = valuation.Listings[symbol];
            var marked = valuation[symbol];
            var size = exposures.Amounts[i];
            var own = marked.Appraisal?.Kind ?? (listing.Pricer.Instrument is CurrencyPair ? RiskKind.Fx : RiskKind.Price);
            void Move(RiskKind kind, ReadOnlySpan<float> pnl, double multiple)
            {
                if (behind.Means(pnl) is var (atVar, beyondVar) && (atVar != 0 || beyondVar != 0))
                {
                    Add(kind, -multiple * atVar, -multiple * beyondVar);
                    Add(own, multiple * atVar, multiple * beyondVar);
                }
            }

            Add(own, size * risk.MarginalVar[i], size * risk.MarginalEs[i]);
            marked.Appraisal?.Split(tail, (kind, pnl) => Move(kind, pnl, size));
            if (listing.Rates is [_, ..] && listing.Pricer.ResponseAt(marked.Mark).ToRate is not 0 and var held)
            {
                Move(RiskKind.Fx, DerivedRows.ConversionIn(tail, listing), size * held);
            }
        }

        return [.. parts.Select(part => new FactorContribution(part.Key.ToString().ToLowerInvariant(), part.Value.Var, part.Value.Es))];
    }
}
