using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Steps;

/// <summary>Cuts a history into steps. Its prices are on no tape.</summary>
internal sealed class HistorySteps(IBarSchedule? schedule, int symbols)
{
    private readonly SortedDictionary<DateTime, Print?[]> open = [];

    public void Put(int symbol, DateTime time, double price)
    {
        if (schedule is null || double.IsNaN(price) || !schedule.TryLocate(time, out var step))
        {
            return;
        }

        if (!open.TryGetValue(step.End, out var prints))
        {
            open[step.End] = prints = new Print?[symbols];
        }

        prints[symbol] = prints[symbol]?.Time > time ? prints[symbol] : new(time, price);
    }

    /// <summary>Hands out the steps of a day, all but that which ends at its close.</summary>
    public IEnumerable<StepPrices> Take(Bar day)
    {
        var latest = new Print?[symbols];
        foreach (var (end, prints) in open.TakeWhile(step => step.Key <= day.End).ToList())
        {
            open.Remove(end);
            if (end < day.End)
            {
                latest = [.. prints.Zip(latest, (print, before) => print ?? before)];
                yield return new(day, end, latest);
            }
        }
    }
}
