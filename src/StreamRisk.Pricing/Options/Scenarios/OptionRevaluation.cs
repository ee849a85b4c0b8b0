using StreamRisk.Numerics.Kernels;
using StreamRisk.Pricing.EarlyExercise;
using StreamRisk.Pricing.Markets;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>Reprices an option in every scenario, with no allocation.</summary>
internal static class OptionRevaluation
{
    /// <summary>Beyond this drift towards exercise, in deviations, the premium bends too sharply for a polynomial.</summary>
    private const double SteepestDrift = 4;

    /// <summary>Writes each scenario's value at the horizon less the value now, for one unit of the underlying. Rate and yield are held.</summary>
    /// <param name="yearsAtHorizon">What is then left to expiry. At zero or less the option is worth its intrinsic value.</param>
    /// <param name="underlying">Absolute under Bachelier, and otherwise relative.</param>
    /// <param name="volatility">Relative under every model.</param>
    /// <param name="price">Its price now, if that is known already.</param>
    /// <returns>The result where nothing moves.</returns>
    public static double Revalue(
        this OptionContract contract, OptionInputs now, double yearsAtHorizon, MoveRow underlying, MoveRow volatility, Span<float> into, double? price = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(underlying.Count, into.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(volatility.Count, into.Length);
        if (contract.IsLognormal != (underlying.Movement == Movement.Relative) || volatility.Movement != Movement.Relative)
        {
            throw new ArgumentException($"{contract.Model} cannot take {underlying.Movement} moves of the underlying with {volatility.Movement} moves of the volatility.");
        }

        var later = now with { Years = yearsAtHorizon };
        var horizon = new Horizon(ForwardOption.Of(contract, later), contract.Intrinsic(now.Underlying), price ?? contract.Price(now), underlying, volatility);
        var equivalent = EquivalentPut.Of(contract, later);
        var range = VolatilityRange.Of(volatility);
        if (contract.Style == ExerciseStyle.European || !MayBeExercised(equivalent, underlying, range))
        {
            return horizon.Write(contract.Price(later), default(NoPremium), into);
        }

        var exercise = new ExerciseGain(contract, now.Underlying, horizon.PriceNow);
        return IsSmooth(equivalent.Put.Moved(range.Lowest)) ? OnSurface(horizon, equivalent, range, exercise, into) : OnGrid(horizon, equivalent, range, exercise, into);
    }

    private static bool MayBeExercised(EquivalentPut equivalent, MoveRow underlying, VolatilityRange range)
    {
        var deepest = equivalent.Moneyness + Math.Min(equivalent.Slope * underlying.Lowest, equivalent.Slope * underlying.Highest);
        return (equivalent with { Moneyness = deepest, Put = equivalent.Put.Moved(range.Highest) }).HasPremium;
    }

    private static bool IsSmooth(UnitPut put) => put.Region == ExerciseRegion.BelowBoundary && -put.Drift < SteepestDrift * put.Deviation;

    private static double OnSurface(Horizon horizon, EquivalentPut equivalent, VolatilityRange range, ExerciseGain exercise, Span<float> into)
    {
        var exact = new BoundaryPremium(equivalent.Put, stackalloc double[BoundaryPremium.Room]);
        var surface = new PremiumSurface(equivalent, exact, range, stackalloc float[PremiumSurface.Room]);

        // The surface gives only changes, from the exact premium wherever the scenario with no move lies on it.
        var unmoved = equivalent.HasPremium ? equivalent.Size * exact.At(Math.Max(equivalent.Moneyness, exact.Boundary)) : 0;
        var central = surface.Position < surface.Farthest && unmoved > 0 ? unmoved : equivalent.Size * surface.CentralPremium;
        return horizon.Write(horizon.European.Price + unmoved, new SurfaceKernel(surface, equivalent, central, range, exercise), into);
    }

    private static double OnGrid(Horizon horizon, EquivalentPut equivalent, VolatilityRange range, ExerciseGain exercise, Span<float> into)
    {
        var exact = new PutPremium(equivalent.Put, stackalloc double[PutPremium.RoomFor(equivalent.Put)]);
        var held = horizon.European.Price + (equivalent.HasPremium ? equivalent.Size * exact.At(equivalent.Moneyness) : 0);
        var unmoved = exact.IsExercised(equivalent.Moneyness) ? Math.Max(horizon.Intrinsic, horizon.European.Price) : held;
        return horizon.Write(unmoved, new GridKernel(equivalent, horizon.Underlying, range, exercise, stackalloc double[GridKernel.Room]), into);
    }

    private readonly record struct Horizon(ForwardOption European, double Intrinsic, double PriceNow, MoveRow Underlying, MoveRow Volatility)
    {
        /// <param name="unmoved">The value of holding the option at the horizon, if nothing has moved.</param>
        public double Write<T>(double unmoved, T premium, Span<float> into) where T : IPremiumKernel, allows ref struct
        {
            var european = new EuropeanKernel(European, Underlying, Volatility, unmoved - PriceNow);
            Span<float> padded = stackalloc float[ScenarioBlock.Longest];
            for (var start = 0; start < into.Length; start += ScenarioBlock.Longest)
            {
                var count = Math.Min(ScenarioBlock.Longest, into.Length - start);
                var block = new ScenarioBlock(Underlying, Volatility, start, Lanes.Padded(count));
                var results = Lanes.Vectors(padded[..Lanes.Padded(count)]);
                european.Write(block, results);
                premium.Apply(block, results);
                padded[..count].CopyTo(into[start..]);
            }

            return unmoved - PriceNow;
        }
    }

    private readonly struct NoPremium : IPremiumKernel
    {
        public void Apply(in ScenarioBlock block, scoped Span<Floats> results)
        {
            // The European results are the option's own.
        }
    }
}
