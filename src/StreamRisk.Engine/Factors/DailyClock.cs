using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

/// <param name="Date">Of the last closed bar.</param>
internal sealed record DailyClockState(DateOnly? Date, IReadOnlyList<Habit> Habits);

/// <summary>
/// For daily bars: a factor's time passes on each date on which its calendar trades. Where neither it nor its universe has a
/// calendar with sessions, its <see cref="Habit"/> decides.
/// </summary>
internal sealed class DailyClock(UniverseSettings settings, DailyClockState? saved, SymbolMap map) : ITradingClock
{
    // A longer silence of all factors is an outage.
    private const int MostHolidays = 2;

    // Ends the search where no market ever opens.
    private const int MostDaysToABar = 14;

    private readonly IBarSchedule?[] calendars =
        [.. settings.Symbols.Select(symbol => settings.Of(symbol).Schedule ?? (settings.Schedule.HasSessions ? settings.Schedule : null))];

    private readonly Habit[] habits = map.Move(saved?.Habits, Habit.Weekdays);
    private DateOnly? lastDate = saved?.Date;

    public TradingSpan[] Advance(Bar? last, OpenBar bar, Func<int, bool> traded)
    {
        var date = DateOf(bar);
        var days = new int[habits.Length];
        var first = Math.Max((lastDate ?? date).DayNumber + 1, date.DayNumber - 2 * TradingSpans.Longest);
        for (var number = first; number < date.DayNumber; number++)
        {
            Count(DateOnly.FromDayNumber(number), _ => false, days);
        }

        Count(date, traded, days);
        lastDate = date;
        return Array.ConvertAll(days, count => new TradingSpan(count, default));
    }

    public TradingSpan[] Preview(Bar? last, OpenBar bar, Func<int, bool> traded) =>
        new DailyClock(settings, Save(), new(settings.Symbols, settings.Symbols)).Advance(last, bar, traded);

    public bool RestsIn(int factor, OpenBar bar) => calendars[factor] is null && !habits[factor].IsOpenOn(DateOf(bar).DayOfWeek);

    public Outlook[] Ahead(Bar last, int horizon)
    {
        var dates = new List<DateOnly>();
        var date = lastDate ?? DateOnly.FromDateTime(last.End);
        for (var bars = 0; bars < horizon;)
        {
            date = date.AddDays(1);
            dates.Add(date);
            bars += settings.Schedule.TradesOn(date) && (IsAnyOpen(date) || dates.Count > MostDaysToABar * horizon) ? 1 : 0;
        }

        var own = new BarSlot[horizon];
        return [.. habits.Select((_, factor) => new Outlook(own, new(dates.Count(day => IsOpen(factor, day)), default)))];
    }

    public DateTime[] ClosesAfter(int? factor, DateTime time, int count)
    {
        var calendar = factor is { } own ? calendars[own] ?? settings.Schedule : settings.Schedule;
        var closes = new List<DateTime>(count);
        for (var days = -1; closes.Count < count; days++)
        {
            var date = DateOnly.FromDateTime(time).AddDays(days);
            var isOpen = factor is null ? settings.Schedule.TradesOn(date) && IsAnyOpen(date) : IsOpen(factor.Value, date);
            if ((isOpen || days > MostDaysToABar * count) && MarketTime.EndOf(date, calendar) is var close && close > time)
            {
                closes.Add(close);
            }
        }

        return [.. closes];
    }

    public int Holidays(int factor) => habits[factor].Holidays <= MostHolidays ? habits[factor].Holidays : 0;

    public DailyClockState Save() => new(lastDate, [.. habits]);

    // A price that is known only by its date may be stamped with the midnight that begins it.
    private static DateOnly DateOf(OpenBar bar) => DateOnly.FromDateTime(bar.IsDated ? bar.Bar.End : bar.Bar.End.AddTicks(-1));

    private bool IsOpen(int factor, DateOnly date) =>
        calendars[factor]?.TradesOn(date) ?? (habits[factor].IsOpenOn(date.DayOfWeek) && settings.Schedule.TradesOn(date));

    private bool IsAnyOpen(DateOnly date) => Enumerable.Range(0, habits.Length).Any(factor => IsOpen(factor, date));

    private void Count(DateOnly date, Func<int, bool> priced, int[] days)
    {
        var mayBeHoliday = !Enumerable.Range(0, days.Length).Any(factor => priced(factor) && calendars[factor] is null && habits[factor].RestsAtWeekends);
        for (var factor = 0; factor < days.Length; factor++)
        {
            if (priced(factor))
            {
                days[factor]++;
                habits[factor] = calendars[factor] is null ? habits[factor].WithPriceOn(date) : habits[factor];
            }
            else if (IsOpen(factor, date))
            {
                days[factor] += calendars[factor] is null ? Miss(factor, date, mayBeHoliday) : 1;
            }
        }
    }

    /// <summary>Gives the number of days that this adds to the factor's time.</summary>
    private int Miss(int factor, DateOnly date, bool mayBeHoliday)
    {
        var holiday = mayBeHoliday && habits[factor].RestsAtWeekends;
        var habit = habits[factor].WithNoPriceOn(date);
        habits[factor] = holiday ? habit with { Holidays = habit.Holidays + 1 } : habit;
        return !holiday ? 1 : habits[factor].Holidays switch
        {
            <= MostHolidays => 0,
            MostHolidays + 1 => MostHolidays + 1,
            _ => 1,
        };
    }
}
