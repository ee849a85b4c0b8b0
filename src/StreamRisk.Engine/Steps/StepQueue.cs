using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Steps;

/// <param name="Open">The ends of the steps that have a price and have not been taken.</param>
internal sealed record StepQueueState(DateTime TakenThrough, IReadOnlyList<DateTime> Open);

/// <summary>Hands out the steps of the oldest open day as all partitions pass them. The step that ends at the close is the bar's.</summary>
/// <param name="schedule">Null if the universe takes no steps.</param>
internal sealed class StepQueue(IBarSchedule? schedule, BarQueue bars, StepQueueState? saved)
{
    private readonly SortedSet<DateTime> open = [.. saved?.Open ?? []];
    private Bar latest;

    /// <summary>The end of the last step that was taken, or the last close.</summary>
    public DateTime TakenThrough { get; private set; } = saved?.TakenThrough ?? default;

    /// <summary>The end of the step that can be taken now, if there is one.</summary>
    public DateTime? Due => open.Count > 0 && open.Min < bars.First?.Bar.End && open.Min < bars.Frontier ? open.Min : null;

    /// <summary>The times whose prices are still needed.</summary>
    public IEnumerable<DateTime> Awaited => schedule is null ? [] : open.Append(TakenThrough);

    /// <summary>Whether a step has ended by this time, and waits for a partition.</summary>
    public bool WaitsAt(DateTime time) => open.Count > 0 && open.Min <= time;

    public void Note(DateTime time)
    {
        if (!(time > latest.Start && time <= latest.End) && schedule is not null && schedule.TryLocate(time, out latest) && latest.End > TakenThrough)
        {
            open.Add(latest.End);
        }
    }

    /// <summary>The end of the step in which a time of the session lies.</summary>
    public DateTime EndOf(DateTime time) => schedule!.TryLocate(time, out var step) ? step.End : time;

    public void Pass(DateTime end)
    {
        TakenThrough = end;
        while (open.Count > 0 && open.Min <= end)
        {
            open.Remove(open.Min);
        }
    }

    public StepQueueState Save() => new(TakenThrough, [.. open]);
}
