using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;
using StreamRisk.Pricing.Options.Scenarios;

namespace StreamRisk.Engine.Tests.Pricing.Options;

/// <summary>Scenarios for the options of one underlying, priced both by the kernels and one at a time.</summary>
internal sealed record OptionTrial(OptionInputs Now, double Years, float[] Moves, float[] VolatilityMoves)
{
    public const double Minute = 1 / 525_600.0;
    public const double Day = 1 / 365.0;

    /// <summary>The underlying moves as its volatility says, and the volatility rises when it falls.</summary>
    public static OptionTrial Drawn(OptionInputs now, double years, int count, double volatilityOfVolatility = 1.2)
    {
        var rng = new Rng(7);
        var common = HeavyTails.Row(rng, count, Math.Sqrt(years));
        var own = HeavyTails.Row(rng, count, Math.Sqrt(years));
        return new(
            now,
            years,
            [.. common.Select(shock => (float)(now.Volatility * shock))],
            [.. common.Zip(own, (shared, alone) => (float)(volatilityOfVolatility * (0.8 * alone - 0.6 * shared)))]);
    }

    public double[] ByKernel(OptionContract contract)
    {
        var underlying = new MoveRow(Moves.Length, contract.IsLognormal ? Movement.Relative : Movement.Absolute).Load(Moves);
        var results = new float[Moves.Length];
        contract.Revalue(Now, Now.Years - Years, underlying, new MoveRow(Moves.Length).Load(VolatilityMoves), results);
        return Array.ConvertAll(results, result => (double)result);
    }

    public double[] Exactly(OptionContract contract)
    {
        var price = contract.Price(Now);
        return [.. Moves.Zip(VolatilityMoves, (move, volatilityMove) => contract.Price(Now with
        {
            Underlying = contract.IsLognormal ? Now.Underlying * Math.Exp(move) : Now.Underlying + move,
            Volatility = Now.Volatility * Math.Exp(volatilityMove),
            Years = Now.Years - Years,
        }) - price)];
    }
}
