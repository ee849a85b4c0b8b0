using StreamRisk.Engine.Calendars;
using static System.FormattableString;

namespace StreamRisk.Monitor.Http;

/// <summary>A horizon in bars, and in trading time as a user would say it: "1 day", "5 minutes".</summary>
internal sealed record HorizonName(int Bars, string Name)
{
    public static HorizonName Of(int bars, BarLength length)
    {
        // Hours of trading do not add up to days, since a session may be of any length.
        var seconds = bars * (long)length.Span.TotalSeconds;
        var (count, unit) = length.IsDaily ? (bars, "day")
            : seconds % 3600 == 0 ? (seconds / 3600, "hour")
            : seconds % 60 == 0 ? (seconds / 60, "minute")
            : (seconds, "second");
        return new(bars, Invariant($"{count} {unit}{(count == 1 ? "" : "s")}"));
    }
}
