using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Bars;

/// <summary>Cuts a history into bars, through the same gate as live ticks.</summary>
internal static class HistoryBars
{
    private const int Batch = 4096;

    /// <summary>False while the bar of this time is still open, so that it is left for the live ticks.</summary>
    public static bool HasEnded(IBarSchedule schedule, DateTime time, DateTime now) =>
        !schedule.TryLocate(schedule.BellBefore(time) ?? time, out var bar) || schedule.FinalAt(bar.End) <= now;

    /// <summary>Each bar is closed in <paramref name="bars"/> as it is given.</summary>
    /// <param name="passed">Hears of the prices that pass the gate.</param>
    /// <param name="taken">Hears of each of those that is in a bar, before that bar is given.</param>
    public static IEnumerable<OpenBar> Of(
        IEnumerable<Tick> history, UniverseSettings settings, BarQueue bars, TickRefused refuse, Action<PriceColumns>? passed = null, PriceTaken? taken = null)
    {
        var gate = new TickGate(settings, refuse);
        IEnumerable<OpenBar> Before(DateTime watermark)
        {
            var prices = gate.Drain();
            passed?.Invoke(prices);
            bars.Add(prices, taken ?? ((_, _, _) => { }));
            while (bars.ClosesAfter < watermark)
            {
                yield return bars.Close();
            }
        }

        foreach (var tick in history)
        {
            gate.Offer(tick);
            foreach (var bar in gate.Waiting >= Batch ? Before(gate.Watermark) : [])
            {
                yield return bar;
            }
        }

        gate.End();
        foreach (var bar in Before(DateTime.MaxValue))
        {
            yield return bar;
        }
    }
}
