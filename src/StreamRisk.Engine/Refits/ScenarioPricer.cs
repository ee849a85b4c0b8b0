using System.Numerics.Tensors;
using StreamRisk.Engine.Marks;
using StreamRisk.Models.Risk;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Refits;

/// <summary>Turns the scenarios of factors into the P&amp;L of one unit of each symbol's size.</summary>
/// <param name="scales">By factor, multiplies its moves.</param>
internal sealed class ScenarioPricer(Valuation valuation, ScenarioMatrix moves, double[] scales)
{
    private float[]? rates;

    public Leg Price(int symbol, Span<float> pnl)
    {
        var listing = valuation.Listings[symbol];
        var compounds = listing.Pricer is { Movement: Movement.Relative, IsLinear: false };
        TensorPrimitives.Multiply(moves.Row(symbol), (float)scales[symbol], pnl);
        if (compounds)
        {
            RowKernels.ExpM1(pnl);
        }

        var leading = new RateFactor(symbol, 1);
        var covered = listing.Rates is not null && Array.TrueForAll(listing.Factors, moves.Covers);
        if (listing.Rates is [_, ..] steps)
        {
            var response = listing.Pricer.ResponseAt(valuation[symbol].Mark);
            covered &= double.IsFinite(response.ToRate);
            response.Apply(pnl, RateChanges(steps, listing.Pricer));

            // The interval of a position that is held in a foreign currency follows the posterior of its most volatile factor.
            leading = response.ToRate == 1 ? steps.Prepend(leading).MaxBy(step => scales[step.Factor] * moves.Volatility(step.Factor)) : leading;
        }

        var multiple = leading.Sign * scales[leading.Factor];
        return new(covered, moves.Spreads[leading.Factor] is { } spread && multiple != 0 ? new LegSpread(spread, multiple, linear: !compounds) : null);
    }

    private float[] RateChanges(RateFactor[] steps, Pricer pricer)
    {
        rates ??= new float[moves.Count];
        Array.Clear(rates);
        foreach (var (factor, sign) in steps)
        {
            TensorPrimitives.MultiplyAdd(moves.Row(factor), (float)(sign * scales[factor]), rates, rates);
        }

        if (!pricer.IsLinear)
        {
            RowKernels.ExpM1(rates);
        }

        return rates;
    }
}
