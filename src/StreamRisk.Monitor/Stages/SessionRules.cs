using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Monitor.Stages;

/// <summary>Keeps out of a session what the time of a tick alone would let in, as one just after the bell that is no auction's print.</summary>
internal sealed class SessionRules(UniverseSettings settings)
{
    private static readonly IBarSchedule UsShares = NewYork.Market.Schedule(BarLength.Day);

    private readonly IBarSchedule?[] schedules = [.. settings.Symbols.Select(symbol => SessionsOf(settings, symbol))];

    public bool Admits(int symbol, TickKind kind, DateTime time)
    {
        if (kind is not (TickKind.Continuous or TickKind.ExtendedHours) || schedules[symbol] is not { } schedule)
        {
            return true;
        }

        // A session that is open while New York's is not was made for such trades.
        return kind == TickKind.ExtendedHours ? IsOpenAfter(schedule, time) && !IsOpenAfter(UsShares, time) : IsOpenAfter(schedule, time.AddTicks(-1));
    }

    private static IBarSchedule? SessionsOf(UniverseSettings settings, string symbol) =>
        new[] { settings.Of(symbol).Schedule, settings.Schedule }.FirstOrDefault(schedule => schedule?.HasSessions == true);

    private static bool IsOpenAfter(IBarSchedule schedule, DateTime time) => schedule.After(time).Start <= time;
}
