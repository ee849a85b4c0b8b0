using NodaTime;

namespace StreamRisk.MarketData.Calendars.Exchanges;

/// <summary>The built-in calendars.</summary>
internal static class MarketCalendars
{
    public static MarketCalendar Continuous { get; } = new("24x7", DateTimeZone.Utc, []);

    /// <summary>From Sunday to Friday, with each day ending at 17:00 in New York.</summary>
    private static readonly MarketCalendar Currencies = new("fx", NewYork.Market.Zone, [MarketCalendar.Hours(-7, 0, 17, 0)]);

    private static readonly (MarketCalendar Market, string OtherNames)[] All =
    [
        (Continuous, "24/7 crypto"),
        (Currencies, "forex 24x5"),
        (NewYork.Market, "NYSE XNAS Nasdaq"),
        (London.Market, "LSE"),
        (Xetra.Market, "Xetra"),
        (Tokyo.Market, "JPX"),
        (Shanghai.Market, "SSE XSHE"),
    ];

    public static IEnumerable<string> Names => All.Select(entry => entry.Market.Name);

    /// <summary>In any letter case. Null when there is none.</summary>
    public static MarketCalendar? Find(string name) =>
        Array.Find(All, entry => entry.OtherNames.Split(' ').Append(entry.Market.Name).Contains(name, StringComparer.OrdinalIgnoreCase)).Market;
}
