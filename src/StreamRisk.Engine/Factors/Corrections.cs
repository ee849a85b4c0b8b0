using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Factors;

/// <summary>One factor's corrected closes. Each waits until its date's last close is known, and then takes its place.</summary>
internal sealed class Corrections(IBarSchedule schedule, Tape tape, MoveLog log, IEnumerable<CloseCorrection> saved)
{
    private readonly List<CloseCorrection> awaited = [.. saved];

    /// <summary>The last close so far on the date of a correction, if it is still known.</summary>
    public Print? CloseOf(CloseCorrection correction, DateTime closedThrough)
    {
        var through = correction.To < closedThrough ? correction.To : closedThrough;
        return (tape.At(through) ?? log.At(through)) is { } close && correction.Covers(close.Time) ? close : null;
    }

    public void Await(CloseCorrection correction)
    {
        Withdraw(correction);
        awaited.Add(correction);
    }

    public void Withdraw(CloseCorrection correction) => awaited.RemoveAll(other => other.From == correction.From);

    /// <summary>The close of this bar, as corrected if the bar ends the date of a correction.</summary>
    public Print? Corrected(Print? close, OpenBar bar)
    {
        // A bar that ends at midnight is of the date that begins then only if its prices are.
        var time = close?.Time ?? bar.Bar.End;
        var index = awaited.Count == 0
            ? -1
            : awaited.FindIndex(correction => correction.Covers(time) && correction.Covers(close?.Time ?? bar.Latest) && EndsDate(correction, bar.Bar.End));
        if (index < 0)
        {
            return close;
        }

        var price = awaited[index].Price;
        awaited.RemoveAt(index);
        return new(time, price);
    }

    /// <summary>Applies the corrections of dates that were over at this time. Gives the times of the closes that changed.</summary>
    public IReadOnlyList<DateTime> CorrectThrough(DateTime time)
    {
        if (awaited.Count == 0)
        {
            return [];
        }

        var changed = new List<DateTime>();
        foreach (var correction in awaited.FindAll(correction => time > correction.From && EndsDate(correction, time)))
        {
            var replaced = Replace(correction, time);
            changed.AddRange(replaced is { } close ? [close] : []);
            if (replaced is not null || time > correction.To)
            {
                awaited.Remove(correction);
            }
        }

        return changed;
    }

    public IReadOnlyList<CloseCorrection> Save() => [.. awaited];

    private bool EndsDate(CloseCorrection correction, DateTime barEnd) => schedule.Length.IsDaily || schedule.After(barEnd).Start >= correction.To;

    private DateTime? Replace(CloseCorrection correction, DateTime closedThrough)
    {
        if (CloseOf(correction, closedThrough) is not { } close)
        {
            return null;
        }

        var print = close with { Price = correction.Price };
        if (tape.At(close.Time) is not null)
        {
            tape.Put(print);
        }

        log.Correct(print);
        return print.Time;
    }
}
