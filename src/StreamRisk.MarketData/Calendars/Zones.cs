using NodaTime;

namespace StreamRisk.MarketData.Calendars;

/// <summary>Time zones from the database that ships with the program, so that no result depends on the machine's.</summary>
internal static class Zones
{
    public static IEnumerable<string> Names => DateTimeZoneProviders.Tzdb.Ids;

    /// <summary>By IANA name, in any letter case. Null when there is none.</summary>
    public static DateTimeZone? Find(string name)
    {
        var spelled = name.Trim().Replace(' ', '_');
        var id = Names.FirstOrDefault(id => id.Equals(spelled, StringComparison.OrdinalIgnoreCase));
        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(id ?? spelled);
    }

    /// <summary>A repeated local time gives its first instant, and a skipped one moves forward by the gap.</summary>
    public static DateTime ToUtc(this DateTimeZone zone, DateTime local) => zone.AtLeniently(LocalDateTime.FromDateTime(local)).ToDateTimeUtc();
}
