using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Ticks;

internal static class DatedPrices
{
    /// <summary>Whether this is the stamp that the universe's calendar gives a price known only by its date, on a day on which its own market trades.</summary>
    public static bool IsDateOfSession(this IBarSchedule universe, IBarSchedule own, DateTime time)
    {
        var date = DateOnly.FromDateTime(time);
        return universe.Length.IsDaily && time == universe.CloseOf(date) && own.TradesOn(date);
    }
}
