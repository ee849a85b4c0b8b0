using System.Numerics.Tensors;
using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Options;
using StreamRisk.Engine.Rates;
using StreamRisk.Pricing.Curves;
using StreamRisk.Pricing.Options;
using StreamRisk.Pricing.Options.Scenarios;

namespace StreamRisk.Engine.Derived;

/// <summary>All that an option's appraisal depends on.</summary>
/// <param name="Now">In <see cref="MarketTime"/>.</param>
/// <param name="Underlying">In the shares of its strike.</param>
internal readonly record struct OptionState(DateTime Now, double Underlying, FoundVolatility Found, RateReading Rate, RateReading Yield, double Income);

/// <summary>An option that has not expired. Whatever it is marked at, its changes are those of its model.</summary>
internal sealed class OptionAppraisal : Appraisal
{
    private const double BasisPoint = 1e-4;

    private readonly BoundOption option;
    private readonly OptionInputs inputs;
    private Greeks? derivatives;

    /// <summary>What it gains, if nothing moves, until so many years are left.</summary>
    private (double Years, double Gain)? decay;

    public OptionAppraisal(BoundOption option, OptionState state)
        : base(state.Found.Quoted ?? option.Contract.Price(InputsOf(option, state)), state.Income)
    {
        this.option = option;
        inputs = InputsOf(option, state);
        State = state;
        Note = state.Found.BadQuote is { } text ? (NoteKinds.BadQuote, text) : null;
    }

    public OptionState State { get; }

    public override int[] Factors => field ??=
    [
        option.Underlying, .. State.Found.Quoted is null ? Moves.Factors : [], .. State.Rate.FactorsThrough(option.Terms.Expiry), .. State.Yield.FactorsThrough(option.Terms.Expiry),
    ];

    public override int? Leading => option.Underlying;

    public override Sensitivities Greeks => field ??= new(
        Derivatives.Delta * inputs.Underlying,
        0.01 * Derivatives.Gamma * inputs.Underlying * inputs.Underlying,
        Derivatives.Vega * (option.Contract.IsLognormal ? 0.01 : 1),
        inputs.Years * ZeroCurve.DaysInAYear > 1 ? Derivatives.Theta / ZeroCurve.DaysInAYear : option.Contract.Intrinsic(inputs.Underlying) - Derivatives.Price,
        -BasisPoint * Derivatives.Rho);

    private VolatilityMoves Moves => State.Found.Moves;

    private OptionContract European => option.Contract with { Style = ExerciseStyle.European };

    private Greeks Derivatives => derivatives ??= option.Contract.GreeksAt(inputs);

    public static OptionInputs InputsOf(BoundOption option, OptionState state) =>
        new(state.Underlying, option.YearsFrom(state.Now), state.Found.Volatility, state.Rate.Value, state.Yield.Value);

    public override bool IsCoveredBy(FactorScenarios scenarios) => scenarios.Covers(option.Underlying);

    public override string? BorrowingIn(FactorScenarios scenarios) => Moves.BorrowsIn(scenarios)
        ? $"The volatility {option.Terms.Volatility?.Name ?? $"of the options on {option.Terms.Underlying}"} has too little history, so its moves are borrowed from {option.Terms.Underlying}."
        : null;

    public override void Revalue(FactorScenarios scenarios, Span<float> pnl)
    {
        var (underlying, volatility) = MovesIn(scenarios);
        var years = YearsAtHorizon(scenarios);
        if (scenarios.IsRough)
        {
            European.Revalue(inputs, years, underlying, volatility, pnl);
        }
        else
        {
            decay = (years, option.Contract.Revalue(inputs, years, underlying, volatility, pnl, Derivatives.Price));
        }

        if (option.Terms.Delivers && underlying != scenarios.MovesOf(option.Underlying, share: 1))
        {
            AddDelivery(underlying, scenarios.MovesOf(option.Underlying, share: 1), pnl);
        }

        TryAddRates(scenarios, pnl);
        if (TryAddOwnMoves(scenarios, pnl))
        {
            TensorPrimitives.MaxNumber(pnl, (float)-Price, pnl);
        }
    }

    // The volatility's part is that of the European option. What early exercise adds to it is left with the price's.
    public override void Split(FactorScenarios scenarios, PartFound found)
    {
        var years = YearsAtHorizon(scenarios);
        var part = scenarios.Part.AsSpan();
        part.Fill((float)(decay?.Years == years ? decay.Value.Gain : option.Contract.Price(inputs with { Years = years }) - Derivatives.Price));
        found(RiskKind.Time, part);
        part.Clear();
        if (TryAddRates(scenarios, part))
        {
            found(RiskKind.Rate, part);
            part.Clear();
        }

        if (!Moves.IsFixed)
        {
            var (underlying, volatility) = MovesIn(scenarios);
            European.Revalue(inputs, years, underlying, volatility, part);
            European.Revalue(inputs, years, underlying, scenarios.Still, scenarios.Spare);
            TensorPrimitives.Subtract(part, scenarios.Spare, part);
        }

        if (TryAddOwnMoves(scenarios, part) || !Moves.IsFixed)
        {
            found(RiskKind.Volatility, part);
        }
    }

    public override double GainIn(Shock shock)
    {
        var moved = new OptionInputs(
            shock.Apply(option.Underlying, inputs.Underlying),
            inputs.Years,
            inputs.Volatility * Math.Exp(Moves.In(shock, option.Underlying, inputs.Volatility)),
            State.Rate.After(shock, option.Terms.Expiry),
            State.Yield.After(shock, option.Terms.Expiry));
        return moved == inputs ? 0
            : double.IsFinite(moved.Underlying + moved.Volatility + moved.Rate + moved.Yield) ? option.Contract.Price(moved) - Derivatives.Price
            : double.NaN;
    }

    private static bool TryWriteChanges(RateReading rate, DateOnly expiry, FactorScenarios scenarios, Span<float> changes)
    {
        if (rate.Factor is { } factor && scenarios.Covers(factor))
        {
            scenarios.WriteChanges(factor, rate.Value, changes);
            return true;
        }

        if (rate.Curve is not { } curve || scenarios.LenderOf(curve, 0) is null)
        {
            return false;
        }

        var zeros = scenarios.Curve(curve);
        var blend = Blend.At(zeros.Zeros.Pillars, ZeroCurve.YearsBetween(curve.Date, expiry));
        TensorPrimitives.Lerp(zeros.Changes(blend.Lower)[..changes.Length], zeros.Changes(blend.Upper)[..changes.Length], (float)blend.Share, changes);
        return true;
    }

    private double YearsAtHorizon(FactorScenarios scenarios) => option.YearsFrom(scenarios.Passage?.EndFrom(option.Underlying, State.Now) ?? State.Now);

    private (MoveRow Underlying, MoveRow Volatility) MovesIn(FactorScenarios scenarios)
    {
        var share = scenarios.Passage?.ShareUntil(option.Underlying, State.Now, option.Expiry) ?? 1;
        var underlying = scenarios.MovesOf(option.Underlying, share);
        var given = Moves.Near is { } symbol && scenarios.Named.Contains(symbol) ? null : scenarios.GivenVolatility;
        if (given is { } move)
        {
            scenarios.Volatility.Room.Fill((float)move);
        }
        else if (Moves.IsFixed)
        {
            return (underlying, scenarios.Still);
        }
        else if (Moves is { Near: { } own, Far: null } && !Moves.BorrowsIn(scenarios) && share == 1)
        {
            return (underlying, scenarios.MovesOf(own, share));
        }
        else
        {
            Moves.Write(scenarios, option.Underlying, inputs.Volatility, share, scenarios.Volatility.Room);
        }

        return (underlying, scenarios.Volatility.Load());
    }

    /// <summary>Where it ends in the money, its holder has the underlying from the expiry to the end of the horizon.</summary>
    private void AddDelivery(MoveRow untilExpiry, MoveRow whole, Span<float> pnl)
    {
        var size = option.Contract.IsLognormal ? inputs.Underlying : 1;
        for (var scenario = 0; scenario < pnl.Length; scenario++)
        {
            if (option.Contract.Intrinsic(inputs.Underlying + size * untilExpiry.Changes[scenario]) > 0)
            {
                pnl[scenario] += (float)(option.Contract.Sign * size * (whole.Changes[scenario] - untilExpiry.Changes[scenario]));
            }
        }
    }

    // At expiry it is worth its payoff, whatever it was quoted at.
    private bool TryAddOwnMoves(FactorScenarios scenarios, Span<float> pnl)
    {
        if (State.Found.Own is not var (moves, spread) || scenarios.Passage is not { } passage || YearsAtHorizon(scenarios) <= 0)
        {
            return false;
        }

        scenarios.AddRepeated(moves.Pattern, OwnMoves.UnitOf(option.Contract, inputs, spread) * Math.Sqrt(passage.Bars), pnl);
        return true;
    }

    // A day's move of a rate is so small beside the rate's reach that its first order is all of it.
    private bool TryAddRates(FactorScenarios scenarios, Span<float> pnl)
    {
        var isMoved = false;
        foreach (var (rate, slope) in (ReadOnlySpan<(RateReading, double)>)[(State.Rate, Derivatives.Rho), (State.Yield, Derivatives.YieldRho)])
        {
            if (TryWriteChanges(rate, option.Terms.Expiry, scenarios, scenarios.Spare))
            {
                TensorPrimitives.MultiplyAdd(scenarios.Spare, (float)slope, pnl, pnl);
                isMoved = true;
            }
        }

        return isMoved;
    }
}
