using StreamRisk.Engine.Factors;
using StreamRisk.Models.Intraday;

namespace StreamRisk.Engine.Steps;

/// <summary>One factor's prices in today's steps.</summary>
/// <param name="Believed">The latest that looked like no split and no fault.</param>
/// <param name="Days">The number of its trading days since its last close, today included.</param>
/// <param name="HasLeapt">One of today's steps was no ordinary move.</param>
/// <param name="HasCrept">This step has brought it by ordinary moves to where a split would, so the day's move is real.</param>
internal sealed record StepPrints(Print Latest, Print? Believed, int Days, bool HasLeapt, bool HasCrept = false)
{
    /// <summary>Takes a price. Null if it is no news.</summary>
    /// <param name="before">Null for today's first.</param>
    public static (StepPrints Prints, StepMove Move)? Next(StepPrints? before, Factor factor, Print print, int days)
    {
        if (print == before?.Latest || days == 0 || factor.DayBase is not { } close || factor.Preview(print, days) is not var (today, isBelieved))
        {
            return null;
        }

        var latest = before?.Latest ?? close;
        var sinceLatest = factor.Move(latest, print);
        var isOrdinary = factor.Log.IsOrdinary(latest, print, sinceLatest);
        var hasLeapt = before?.HasLeapt == true || !isOrdinary;
        var hasCrept = !isBelieved && !hasLeapt;
        if (isBelieved || hasCrept)
        {
            // The move from a close that is days old, or from a first price, is not that of a night.
            var from = before?.Believed ?? (days == 1 && factor.First is not null ? close : (Print?)null);
            var step = from is null ? double.NaN : factor.Move(from.Value, print);
            return (new(print, print, days, hasLeapt, hasCrept), new(factor.Move(close, print) / Math.Sqrt(days), step));
        }

        // Whether the leap was a split or a crash, the moves on its far side are real ones.
        var beyond = isOrdinary && latest != before?.Believed ? sinceLatest : 0;
        return (new(print, before?.Believed, days, hasLeapt), new(today / Math.Sqrt(days), beyond, IsBelieved: false));
    }
}
