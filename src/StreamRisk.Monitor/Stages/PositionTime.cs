using System.Text;
using NodaTime;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Monitor.Stages;

/// <summary>From when a position holds, as its message says.</summary>
/// <param name="IsDate">It is a date alone, which each universe takes for its own close.</param>
internal sealed record PositionTime(DateTime Time, bool IsDate)
{
    private const int MostDaysAhead = 7;

    /// <summary>Null if the row names none.</summary>
    /// <exception cref="FieldException">It cannot be read, or is too far ahead.</exception>
    public static PositionTime? Of(JsonFields row, string? field, DateTimeZone? zone, Origin origin)
    {
        if (field is null || row.Text(field) is not { } text)
        {
            return null;
        }

        var bytes = Encoding.UTF8.GetBytes(text.Trim());
        if (!WireTime.TryRead(bytes, out var time, out var local) || (local && (zone is null || !new LocalClock(zone, timesRepeat: true).TryConvert(time, out time))))
        {
            var advice = local && zone is null ? " For times without one, set timeZone under positions." : "";
            throw new FieldException(field, $"a date such as 2024-06-10 is expected, or a time with its offset, such as 2024-06-10T14:30:00Z.{advice}", FeedFault.BadTime);
        }

        if ((time - origin.Time).TotalDays > MostDaysAhead)
        {
            throw new FieldException(
                field, $"it is over {MostDaysAhead} days ahead of its record's, {Rfc3339.Of(origin.Time)}. Correct it, or send it later.", RejectReasons.Future);
        }

        return new(time, WireTime.IsDate(bytes));
    }

    // Without sessions, a date runs on to the next midnight.
    public PositionSet Stamp(PositionSet position, IBarSchedule schedule) => (IsDate, schedule.HasSessions) switch
    {
        (false, _) => position with { Time = Time },
        (true, true) => position with { Time = schedule.CloseOf(DateOnly.FromDateTime(Time)) },
        (true, false) => position with { Time = schedule.CloseOf(DateOnly.FromDateTime(Time).AddDays(1)), EndsDate = true },
    };
}
