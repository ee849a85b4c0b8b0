using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Factors;

/// <summary>
/// The true time of a price, which is what an option decays by. It differs from the price's stamp only with daily bars and no sessions,
/// where a close that is known only by its date is stamped with the midnight that begins it.
/// </summary>
/// <param name="saved">The stamps of the latest such closes.</param>
internal sealed class MarketTime(IBarSchedule schedule, BarQueue bars, IEnumerable<DateTime> saved)
{
    private const int Remembered = 4;

    private readonly List<DateTime> datedCloses = [.. saved];
    private readonly bool mayBeDated = schedule is { Length.IsDaily: true, HasSessions: false };

    public static DateTime EndOf(DateOnly date, IBarSchedule calendar) => calendar.CloseOf(calendar.HasSessions ? date : date.AddDays(1));

    /// <summary>The trading date of a true time. It lasts until the next begins.</summary>
    public static DateOnly DateOf(DateTime time, IBarSchedule calendar)
    {
        if (!calendar.HasSessions)
        {
            return DateOnly.FromDateTime(time == default ? time : time.AddTicks(-1));
        }

        var date = DateOnly.FromDateTime(time);
        return calendar.EveOf(date.AddDays(1)) < time ? date.AddDays(1) : date == default || calendar.EveOf(date) < time ? date : date.AddDays(-1);
    }

    /// <param name="calendar">Of the market whose time it is.</param>
    public DateTime Of(DateTime stamp, IBarSchedule calendar) =>
        IsDated(stamp.Date) && EndOf(DateOnly.FromDateTime(stamp), calendar) is var close && close > stamp ? close : stamp;

    /// <summary>Whether the prices with this stamp are the closes of the date that begins then.</summary>
    public bool IsDated(DateTime midnight) => mayBeDated && (bars.Find(midnight)?.IsDated ?? datedCloses.Contains(midnight));

    public void NoteClosed(OpenBar bar)
    {
        if (mayBeDated && bar.IsDated)
        {
            datedCloses.Add(bar.Bar.End);
            datedCloses.RemoveRange(0, Math.Max(datedCloses.Count - Remembered, 0));
        }
    }

    /// <summary>Null for none.</summary>
    public DateTime[]? Save() => datedCloses is [] ? null : [.. datedCloses];
}
