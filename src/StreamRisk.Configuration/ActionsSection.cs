using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration;

/// <summary>Splits and cash dividends, by ex-date.</summary>
internal static class ActionsSection
{
    public static List<CorporateAction> Read(Setting setting, IReadOnlySet<string> symbols, IBarSchedule schedule)
    {
        var actions = new List<CorporateAction>();
        var seen = new HashSet<(string, DateTime)>();
        foreach (var item in setting.Items())
        {
            var action = item.Section("symbol", "date", "exDate", "split", "dividend");
            var symbol = action.Required("symbol", "AAPL");
            var time = schedule.EveOf((action["exDate"] ?? action.Required("date", "2020-08-31")).Date());
            if ((action["split"] ?? action["dividend"]) is null || (action["date"] is not null && action["exDate"] is not null))
            {
                throw item.Error("an action has one date, and a split or a dividend, as in { symbol: AAPL, date: 2020-08-31, split: 4 }.");
            }

            actions.Add(new(Symbols.Among(symbols, symbol, symbol.Word()), time, action["split"] is { } split ? Ratio(split) : 1,
                action["dividend"]?.Positive() ?? 0));
            if (!seen.Add((symbol.Word(), time)))
            {
                throw item.Error("this symbol already has an action on this date. Give one entry both the split and the dividend.");
            }
        }

        return [.. actions.OrderBy(action => action.Time)];
    }

    /// <summary>New shares for each old one: 4, 4:1, 4/1 or 4-for-1.</summary>
    private static double Ratio(Setting setting) =>
        Array.ConvertAll(setting.Word().ToLowerInvariant().Split(["-for-", "for", ":", "/"], StringSplitOptions.TrimEntries), Values.Parse) switch
        {
            [> 0 and var ratio] => ratio,
            [> 0 and var after, > 0 and var before] when double.IsNormal(after / before) => after / before,
            _ => throw setting.Error(
                $"{setting.Shown} is not a split. Give new shares for old, as in 4 or \"4:1\", or \"1:10\" for a reverse split."),
        };
}
