using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Ticks;

/// <summary>Holds options' quotes to the sessions of their underlyings, and stamps each as a tick of its underlying would be.</summary>
internal sealed class QuoteSessions(UniverseSettings settings)
{
    private const int MostNames = 50_000;

    private readonly IBarSchedule[] schedules = [.. settings.Symbols.Select(symbol => settings.Of(symbol).Schedule ?? settings.Schedule)];
    private readonly Dictionary<string, QuotedOption?> found = [];
    private QuoteNames? names;

    /// <summary>Those that are of the universe's options and in its bars, with the names and the times that they have there.</summary>
    public static IEnumerable<OptionQuote> Within(UniverseSettings settings, IEnumerable<OptionQuote> quotes)
    {
        var sessions = new QuoteSessions(settings);
        foreach (var quote in quotes)
        {
            if (sessions.OptionOf(quote.Symbol) is { } option && sessions.Place(option.Underlying, quote.Time) is var (time, _))
            {
                yield return quote with { Symbol = option.Name, Time = time };
            }
        }
    }

    /// <inheritdoc cref="QuoteNames.Find"/>
    public QuotedOption? OptionOf(string name)
    {
        if (found.TryGetValue(name, out var option))
        {
            return option;
        }

        if (found.Count == MostNames)
        {
            found.Clear();
        }

        names ??= new(settings);
        return found[name] = names.Find(name);
    }

    /// <summary>The time that a quote has in the bars, and its bar. Null outside the sessions.</summary>
    public (DateTime Time, Bar Bar)? Place(int underlying, DateTime time) =>
        StampOf(schedules[underlying], time) is { } stamp && settings.Schedule.TryLocate(stamp, out var bar) ? (stamp, bar) : null;

    private DateTime? StampOf(IBarSchedule own, DateTime time)
    {
        var schedule = settings.Schedule;
        if (own.BellBefore(time) is { } bell && schedule.TryLocate(bell, out var last) && time <= schedule.FinalAt(last.End))
        {
            return bell;
        }

        if (!own.HasSessions || own == schedule || schedule.IsDateOfSession(own, time))
        {
            return time;
        }

        return !own.TryLocate(time, out var bar) ? null : time == bar.Start ? time.AddTicks(1) : time;
    }
}
