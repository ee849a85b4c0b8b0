using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Monitor.Boards;
using static StreamRisk.Monitor.Metrics.MonitorMetrics;

namespace StreamRisk.Monitor.Metrics;

/// <summary>Each universe against its calendar and the wall clock, so that an alert need know nothing of trading hours.</summary>
internal sealed class ClockGauges(GaugeSweep gauges)
{
    private const int MostBarsCounted = 1000;

    private readonly GaugeSweep.Setter
        served = gauges.Define("universe_served", "1 while this instance serves the universe.", "universe"),
        marketOpen = gauges.Define("market_open", "1 while the calendar's session is open, by the wall clock.", "universe"),
        nextOpen = gauges.Define("next_open_timestamp_seconds", "When the market next opens, or now if it is open.", "universe"),
        barLength = gauges.Define("bar_length_seconds", "The length of a bar.", "universe"),
        lastTick = gauges.Define("last_tick_timestamp_seconds", "When a price last arrived, or the universe was taken up.", "universe"),
        quiet = gauges.Define("feed_quiet_seconds", "For how long the market has been open since then.", "universe"),
        lastBar = gauges.Define("last_bar_timestamp_seconds", "When a bar's forecasts last went out, or the universe was taken up.", "universe"),
        nextBar = gauges.Define("next_bar_timestamp_seconds", "The end of the first bar after that, whose forecasts are due next.", "universe");

    /// <summary>Beyond a thousand bars, closed hours count too.</summary>
    public static TimeSpan OpenTime(IBarSchedule schedule, DateTime from, DateTime to)
    {
        var open = TimeSpan.Zero;
        for (var counted = 0; from < to && counted < MostBarsCounted; counted++)
        {
            var bar = schedule.After(from);
            var (start, end) = (Later(from, bar.Start), bar.End < to ? bar.End : to);
            open += Later(start, end) - start;
            from = bar.End;
        }

        return open + (Later(from, to) - from);
    }

    /// <param name="board">Null when another instance, or none, serves the universe.</param>
    public void Write(UniverseSettings universe, UniverseBoard? board, DateTime now)
    {
        var (name, schedule) = (universe.Name, universe.Schedule);
        served(Flag(board is not null), name);
        marketOpen(Flag(schedule.TryLocate(now, out _)), name);
        nextOpen(Timestamp(Later(now, schedule.After(now).Start)), name);
        barLength(schedule.Length.Span.TotalSeconds, name);
        if (board is not null)
        {
            lastTick(Timestamp(board.TickAt), name);
            quiet(OpenTime(schedule, board.TickAt, now).TotalSeconds, name);
            lastBar(Timestamp(board.BarAt), name);
            nextBar(Timestamp(schedule.After(board.BarAt).End), name);
        }
    }

    private static DateTime Later(DateTime first, DateTime second) => first > second ? first : second;
}
