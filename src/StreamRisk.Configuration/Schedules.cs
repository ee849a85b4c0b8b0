using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;

namespace StreamRisk.Configuration;

/// <summary>The schedules of one universe. All that name the same calendar get the same object.</summary>
internal sealed class Schedules(BarLength length)
{
    private readonly Dictionary<string, IBarSchedule> byCalendar = [];

    public IBarSchedule Continuous => Shared(MarketCalendars.Continuous.Name, () => MarketCalendars.Continuous.Schedule(length));

    public IBarSchedule Of(Setting setting)
    {
        var calendar = CalendarSection.Read(setting);
        return Shared(setting.IsMapping ? Spelled(setting) : calendar.Name, () => calendar.Schedule(length));
    }

    private static string Spelled(Setting setting) => setting.Node switch
    {
        Node.Mapping => $"{{{string.Join(',', setting.Entries().Select(entry => $"{entry.Name}:{Spelled(entry)}").Order(StringComparer.Ordinal))}}}",
        Node.Sequence => $"[{string.Join(',', setting.Items().Select(Spelled))}]",
        Node.Scalar scalar => scalar.Text,
        _ => "",
    };

    private IBarSchedule Shared(string calendar, Func<IBarSchedule> make)
    {
        if (!byCalendar.TryGetValue(calendar, out var schedule))
        {
            schedule = make();
            byCalendar[calendar] = schedule;
        }

        return schedule;
    }
}
