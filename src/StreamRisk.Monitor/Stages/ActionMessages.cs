using System.Globalization;
using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Monitor.Stages;

/// <summary>Reads a split or a dividend for each universe that has its symbol. The topic may carry a whole market's, so others are passed over.</summary>
internal sealed class ActionMessages(MonitorSettings settings)
{
    private const double LargestSplit = 1e6;

    public IReadOnlyList<(string Universe, JournalEvent Entry)> Read(JsonFields message, Origin origin)
    {
        var symbol = message.Text("symbol") ?? origin.Key ?? throw new FieldException("symbol", "it is missing, and the record has no key.");
        var (split, dividend, time) = (message.Number("split"), message.Number("dividend"), When(message));
        if ((split ?? dividend) is null || split is < 1 / LargestSplit or > LargestSplit)
        {
            throw new FieldException("split", "new shares for each old one are expected, such as 4 or 0.1, or else a dividend.");
        }

        return dividend < 0 ? throw new FieldException("dividend", "cash for each share is expected, not below 0.") :
        [
            .. from universe in settings.Universes
               where universe.Settings.Symbols.Contains(symbol)
               select (universe.Settings.Name, (JournalEvent)new ActionDeclared(new(symbol, time(universe.Settings.Schedule), split ?? 1, dividend ?? 0), origin)),
        ];
    }

    private static Func<IBarSchedule, DateTime> When(JsonFields message)
    {
        if ((message.Text("exDate") ?? message.Text("date")) is { } text)
        {
            return DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year is >= 1900 and <= 2200
                ? schedule => schedule.EveOf(date)
                : throw new FieldException("exDate", "a date such as 2020-08-31 is expected.");
        }

        return WireTime.TryRead(Encoding.UTF8.GetBytes(message.Text("time") ?? ""), out var time, out var local) && !local
            ? _ => time
            : throw new FieldException("exDate", "a date such as 2020-08-31 is expected, or else a time in RFC 3339.");
    }
}
