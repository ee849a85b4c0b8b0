namespace StreamRisk.Models.Intraday;

/// <summary>A symbol's price in a step, as moves.</summary>
/// <param name="Today">Since its last close, for each day that has passed.</param>
/// <param name="Step">Since its last price that was believed: 0 if this one is not. NaN if that says nothing of its volatility within the day.</param>
/// <param name="IsBelieved">It looks like no split and no fault.</param>
internal readonly record struct StepMove(double Today, double Step, bool IsBelieved = true);

/// <summary>A move that was so large that it may be a wrong price, and what was known before it.</summary>
internal sealed record Spike(RealisedVolatility Before, double Move, double Time);

/// <summary>One symbol's day so far. Places are those of <see cref="DayTime"/>.</summary>
/// <param name="Today">Its move since its last close. Null without a price.</param>
/// <param name="Elapsed">The share of the day's variance that lay before its latest price.</param>
/// <param name="Changed">The place at which its price last changed.</param>
/// <param name="Changes">The number of steps in which it did.</param>
/// <param name="Prices">The number of steps in which it had one.</param>
internal sealed record SymbolDay(
    RealisedVolatility Realised, double? Today = null, bool IsBelieved = true, double Elapsed = 0, double Changed = 0, int Changes = 0, int Prices = 0, Spike? Spike = null)
{
    // In standard deviations of a step.
    private const double LeastSpike = 6;
    private const double TakenBack = 0.75;

    /// <param name="longest">In cells of trading hours. A move over more, as of a thin symbol or after a late start, is one draw and no measure.</param>
    /// <param name="volatility">The symbol's usual one, for a day.</param>
    public SymbolDay Then(StepMove move, DayTime at, DayProfile profile, double longest, double volatility)
    {
        var priced = this with { Today = move.Today, IsBelieved = move.IsBelieved, Elapsed = profile.Share(0, at), Prices = Prices + 1 };
        if (move.Step == 0 || at.Place <= Changed)
        {
            return priced;
        }

        var time = profile.Share(Changed, at);
        var changed = priced with { Changed = at.Place, Changes = Changes + 1, Spike = null };
        if (!double.IsFinite(move.Step) || at.Place - Math.Max(Changed, 1) > longest)
        {
            return changed with { Realised = Realised.Faded(time) };
        }

        if (Spike is { } spike && Math.Abs(spike.Move + move.Step) <= (1 - TakenBack) * Math.Abs(spike.Move))
        {
            return changed with { Realised = spike.Before.Then(spike.Move + move.Step, spike.Time + time) };
        }

        // A jump counts in full at once, and not little by little for as long as it stays in the swing.
        return Math.Abs(move.Step) > LeastSpike * Realised.OfStep(volatility, time)
            ? changed with { Realised = Realised.Then(move.Step, Math.Max(time, Swing.Reach)), Spike = new(Realised, move.Step, time) }
            : changed with { Realised = Realised.Then(move.Step, time) };
    }
}
