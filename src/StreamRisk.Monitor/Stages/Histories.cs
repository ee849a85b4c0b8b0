using StreamRisk.Configuration;
using StreamRisk.Engine;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Files;

namespace StreamRisk.Monitor.Stages;

/// <summary>The universes' warm-start files. They are checked before the monitor starts, and read if there is no snapshot.</summary>
internal sealed class Histories(MonitorSettings settings, TextWriter log)
{
    private readonly Dictionary<string, PriceFile?> files = settings.Universes.ToDictionary(universe => universe.Settings.Name, universe => universe.OpenHistory(log));

    /// <summary>Null without a history. A bar that has not ended by <paramref name="now"/> is left for the live ticks.</summary>
    public (int Bars, int Refused)? Warm(Universe universe, DateTime now)
    {
        var configured = universe.Settings;
        var refused = 0;
        if (files[configured.Name] is not { } file)
        {
            return null;
        }

        var ticks = file.TicksOf(configured.Symbols).Where(tick => !configured.Schedule.TryLocate(tick.Time, out var bar) || bar.End <= now);
        var bars = universe.Warm(ticks, (in Tick _, string _, string _) => refused++, file.Request.Returns is null ? HistoryJoin.OtherSource : HistoryJoin.ReturnsOnly);
        return (bars, refused);
    }
}
