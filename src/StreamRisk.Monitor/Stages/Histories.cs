using StreamRisk.Configuration;
using StreamRisk.Configuration.Coverage;
using StreamRisk.Engine;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Monitor.Stages;

/// <summary>The universes' warm-start files. They are checked before the monitor starts, and read if there is no snapshot.</summary>
internal sealed class Histories(MonitorSettings settings, TextWriter log)
{
    private readonly Dictionary<string, FileUse?> files = settings.Universes.ToDictionary(universe => universe.Settings.Name, universe => universe.OpenHistory(log));

    /// <summary>Null without a history of prices.</summary>
    public PastPrices? PastOf(string universe) => files[universe] is { File.Request.Returns: null } use ? use.Past : null;

    /// <summary>Null without a history. A bar that has not ended by <paramref name="now"/> is left for the live ticks.</summary>
    /// <returns>The number of bars, and that of the file's prices that are in none of them, for whatever reason.</returns>
    public (int Bars, int Refused)? Warm(Universe universe, DateTime now)
    {
        var configured = universe.Settings;
        if (files[configured.Name]?.File is not { } file)
        {
            return null;
        }

        var used = 0L;
        var bars = universe.Warm(
            file.TicksOf(configured.Symbols).Where(tick => HistoryBars.HasEnded(configured.Schedule, tick.Time, now)),
            (in Tick _, string _, string _) => { },
            file.Request.Returns is null ? HistoryJoin.OtherSource : HistoryJoin.ReturnsOnly,
            prices => used += prices.Ticks.Where((_, at) => !double.IsNaN(prices.Prices[at])).Sum(),
            QuoteSessions.Within(configured, file.Quotes()).Where(quote => HistoryBars.HasEnded(configured.Schedule, quote.Time, now)));
        return (bars, int.CreateSaturating(file.TickCount - used));
    }
}
