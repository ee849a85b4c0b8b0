using System.Globalization;
using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Tests;

/// <summary>Tells a <see cref="Desk"/> of prices and facts at stated times. Each record is written at its own time, and NaN is no tick.</summary>
internal sealed class Timeline(UniverseSettings settings)
{
    public const double None = double.NaN;

    private const string Topic = "timeline";
    private long offset;

    public Desk Desk { get; } = new(settings);

    public static IBarSchedule EveryDay { get; } = new ContinuousSchedule(BarLength.Day);

    /// <summary>A date, or a date and a time, in UTC.</summary>
    public static DateTime Utc(string text) =>
        DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal);

    /// <summary>An exchange five hours behind UTC that trades from 14:00 to 21:00 UTC, Monday to Friday.</summary>
    public static IBarSchedule Exchange(TimeSpan bar, params string[] holidays)
    {
        Session[] sessions = [new(TimeSpan.FromHours(9), TimeSpan.FromHours(16))];
        var closed = holidays.Select(holiday => DateOnly.FromDateTime(Utc(holiday))).ToHashSet();
        var calendar = new TradingCalendar(
            $"exchange {string.Join(' ', holidays)}",
            sessions,
            date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday || closed.Contains(date) ? [] : sessions,
            local => DateTime.SpecifyKind(local.AddHours(5), DateTimeKind.Utc));
        return new SessionSchedule(calendar, BarLength.Of(bar));
    }

    /// <summary>So many times, a step apart, that end with this one.</summary>
    public static IEnumerable<DateTime> Through(DateTime last, int count, TimeSpan step) => Enumerable.Range(1 - count, count).Select(back => last + back * step);

    public static bool IsWeekday(DateTime time) => time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    public Forecast Last(string book) => Desk.Last(book);

    public double Var(string book, int horizon = 1) => Last(book).Risk.Last(figure => figure.Horizon == horizon).Var;

    /// <summary>The ends of the book's periods that were scored.</summary>
    public List<DateTime> Scored(string book, int horizon = 1) =>
        [.. Desk.Scores.Where(score => score.Book == book && score.Horizon == horizon).Select(score => score.Time).Distinct()];

    /// <summary>The states that a limit's breaches have had.</summary>
    public IEnumerable<string> LimitStates() => Desk.Of(BreachKinds.Limit).Select(breach => breach.State);

    /// <param name="prices">From the number of bars that are still to come.</param>
    public Timeline History(IEnumerable<DateTime> times, Func<int, double[]> prices)
    {
        var all = times.ToList();
        Desk.Universe.Warm(all.SelectMany((time, bar) => Ticks(time, prices(all.Count - 1 - bar))), Refuse);
        Desk.Settle();
        return this;
    }

    /// <summary>Ticks, after which the bars that end by this time close.</summary>
    public Timeline Close(DateTime time, params double[] prices) => Send(time, prices, time.AddTicks(1));

    /// <summary>Ticks that close no bar.</summary>
    public Timeline Tick(DateTime time, params double[] prices) => Send(time, prices, watermark: default).Refresh(time);

    public Timeline Position(DateTime written, string book, string symbol, double quantity) =>
        Apply(new PositionSet(book, symbol, quantity, Claims: true, OriginAt(written)));

    public Timeline Declare(CorporateAction action) => Apply(new ActionDeclared(action, OriginAt(action.Time)));

    public Timeline Correct(string symbol, DateTime date, double close) =>
        Apply(new CloseCorrected(Desk.Settings.CloseOn(symbol, DateOnly.FromDateTime(date), close), OriginAt(date)));

    public Timeline Refresh(DateTime time)
    {
        Desk.Now = time;
        Desk.Refresh();
        return this;
    }

    public Timeline Restart(DateTime time, UniverseSettings? changed = null)
    {
        Desk.Now = time;
        Desk.Restart(changed);
        return this;
    }

    private Origin OriginAt(DateTime written) => new(Topic, 0, offset++, null, "", written);

    private List<Tick> Ticks(DateTime time, double[] prices) =>
        [.. prices.Index().Where(price => !double.IsNaN(price.Item)).Select(price => new Tick(price.Index, time, price.Item, offset++))];

    private void Refuse(in Tick tick, string reason, string detail) => Desk.Refusals.Add(reason);

    private Timeline Send(DateTime time, double[] prices, DateTime watermark)
    {
        var gate = new TickGate(Desk.Settings, Refuse);
        Ticks(time, prices).ForEach(tick => gate.Offer(tick, trusted: true));
        gate.End();
        return Apply(new PricesSeen(Topic, 0, new Dictionary<string, int> { [Topic] = 1 }, gate.Drain(), watermark, time, Idle: false));
    }

    private Timeline Apply(JournalEvent entry)
    {
        Desk.Universe.Apply(entry, Desk);
        Desk.Settle();
        return this;
    }
}
