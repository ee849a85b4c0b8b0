using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Calendars;

/// <summary>The interval (Start, End] in UTC. A bar is named by its end.</summary>
internal readonly record struct Bar(DateTime Start, DateTime End, BarSlot Slot);

/// <summary>Cuts trading time into bars. Safe to call from several threads.</summary>
internal interface IBarSchedule
{
    /// <summary>Of its calendar.</summary>
    string Name { get; }

    BarLength Length { get; }

    /// <summary>The bar that a tick at this time belongs to. False outside the session.</summary>
    bool TryLocate(DateTime time, out Bar bar);

    /// <summary>The first bar that ends after this time.</summary>
    Bar After(DateTime time);

    /// <summary>
    /// The time of a price that is known only by its date: the session's close, or in a market that has none, the date's
    /// midnight UTC.
    /// </summary>
    DateTime CloseOf(DateOnly date) => date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);

    /// <summary>The last instant before a date's trading: the time of a corporate action with that ex-date.</summary>
    DateTime EveOf(DateOnly date) => date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc).AddTicks(-1);

    /// <summary>The last instant before a date begins on the market's own clock.</summary>
    DateTime DawnOf(DateOnly date) => EveOf(date);

    /// <summary>The day's close, if this time lies between it and the end of its auction.</summary>
    DateTime? BellBefore(DateTime time) => null;

    /// <summary>The latest time of a tick that counts toward the bar with this end. A day's last bar waits for the closing auction.</summary>
    DateTime FinalAt(DateTime barEnd) => barEnd;

    /// <summary>Whether it knows on which days its market is closed.</summary>
    bool HasSessions => false;

    bool TradesOn(DateOnly date) => true;

    /// <summary>A sentence when the holidays are not known for all of this period, else null.</summary>
    string? WarningFor(DateTime first, DateTime last) => null;
}
