namespace StreamRisk.Engine.Calendars;

/// <summary>
/// Hours on the local clock, counted from the midnight that begins the trading date. They may open on the evening before, below
/// zero.
/// </summary>
internal readonly record struct Session(TimeSpan Open, TimeSpan Close);

/// <summary>When a market trades.</summary>
/// <param name="FullDay">In order. Any day's sessions lie within these, one for one.</param>
/// <param name="SessionsOn">Empty when the market is closed.</param>
/// <param name="ToUtc">From the local clock.</param>
internal sealed record TradingCalendar(
    string Name, IReadOnlyList<Session> FullDay, Func<DateOnly, IReadOnlyList<Session>> SessionsOn, Func<DateTime, DateTime> ToUtc)
{
    /// <summary>The first and last year whose holidays are known. Null when the calendar claims none.</summary>
    public (int First, int Last)? KnownYears { get; init; }

    /// <summary>How long after the day's close its auction may print.</summary>
    public TimeSpan ClosingAuction { get; init; }
}
