using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Bars;

/// <summary>Cuts a history into bars, through the same gate as live ticks.</summary>
internal static class HistoryBars
{
    private const int Batch = 4096;

    /// <summary>Each bar is closed in <paramref name="bars"/> as it is given.</summary>
    public static IEnumerable<OpenBar> Of(IEnumerable<Tick> history, UniverseSettings settings, BarQueue bars, TickRefused refuse)
    {
        var gate = new TickGate(settings, refuse);
        IEnumerable<OpenBar> Before(DateTime watermark)
        {
            bars.Add(gate.Drain(), (_, _, _) => { });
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
