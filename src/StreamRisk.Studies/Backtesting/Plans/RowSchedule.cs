using StreamRisk.Engine.Calendars;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Studies.Backtesting.Plans;

/// <summary>Makes each row of a file a bar. Rows within the day get their time of day, and the gaps between sessions, from their times.</summary>
internal sealed class RowSchedule : IBarSchedule
{
    // The pattern comes from the file's beginning alone, so that adding rows changes no earlier forecast.
    private const int RowsSampled = 200, SessionsSampled = 10;
    private const int MostUnevenRows = 20_000;
    private static readonly TimeSpan Day = TimeSpan.FromDays(1), ShortestNight = TimeSpan.FromHours(4), ShortestBreak = TimeSpan.FromMinutes(45);

    private readonly DateTime[] ends;
    private readonly BarSlot[] slots;

    /// <param name="ends">Ascending, distinct and at least two.</param>
    public RowSchedule(DateTime[] ends)
    {
        var spacing = Median(Steps(ends).Take(RowsSampled));
        (this.ends, Length) = (ends, BarLength.Of(spacing > Day * 0.75 ? Day : TimeSpan.FromSeconds(Math.Max(1, Math.Round(spacing.TotalSeconds)))));
        slots = Length.IsDaily ? new BarSlot[ends.Length] : Slots();
    }

    public string Name => "rows";

    public BarLength Length { get; }

    /// <summary>Whether the rows come less than a second apart, or in great number and at no steady pace.</summary>
    public static bool AreTicks(DateTime[] ends)
    {
        var usual = Median(Steps(ends));
        return usual < TimeSpan.FromSeconds(0.5)
            || (ends.Length > MostUnevenRows && Steps(ends).Count(step => (step - usual).Duration() < usual / 10) < ends.Length / 3);
    }

    public bool TryLocate(DateTime time, out Bar bar)
    {
        bar = After(time.AddTicks(-1));
        return true;
    }

    public bool TradesOn(DateOnly date)
    {
        var midnight = date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        return After(midnight.AddTicks(-1)).End < midnight + Day;
    }

    public Bar After(DateTime time)
    {
        var row = Array.BinarySearch(ends, time) is var found && found >= 0 ? found + 1 : ~found;
        if (row < ends.Length)
        {
            return new(row > 0 ? ends[row - 1] : DateTime.MinValue, ends[row], slots[row]);
        }

        var (beyond, last) = ((time - ends[^1]).Ticks / Length.Span.Ticks, slots[^1]);
        var start = ends[^1].AddTicks(beyond * Length.Span.Ticks);
        var index = last.Count == 0 ? 0 : (int)((last.Index + 1 + beyond) % last.Count);
        var closesDaily = last.Count > 0 && last.Count * Length.Span <= Day - ShortestNight;
        return new(start, start + Length.Span, new(index, last.Count, index == 0 && closesDaily ? Gap.Overnight : Gap.None));
    }

    private static IEnumerable<TimeSpan> Steps(DateTime[] ends) => ends.Zip(ends.Skip(1), (before, after) => after - before);

    private static TimeSpan Median(IEnumerable<TimeSpan> steps)
    {
        var all = steps.ToArray();
        return all.Order().ElementAt((all.Length - 1) / 2);
    }

    private BarSlot[] Slots()
    {
        var gaps = ends.Select((end, row) => row == 0 ? Gap.None : GapOf(end - ends[row - 1])).ToArray();
        var opens = new DateTime[ends.Length];
        for (var row = 0; row < ends.Length; row++)
        {
            opens[row] = row == 0 || gaps[row] is Gap.Overnight or Gap.Weekend ? ends[row] : opens[row - 1];
        }

        // Counting from each session's first row, and not by the clock, keeps the slots in place through daylight saving.
        var sessions = ends.Zip(opens).GroupBy(row => row.Second, (open, rows) => rows.Last().First - open).Take(SessionsSampled).Order().ToArray();
        var (usual, clock) = (sessions[sessions.Length / 2], new ContinuousSchedule(Length));
        if (sessions.Length == 1 || usual >= Day - ShortestNight)
        {
            return [.. ends.Select((end, row) => clock.After(end.AddTicks(-1)).Slot with { Gap = gaps[row] })];
        }

        var count = (int)Math.Round(usual / Length.Span) + 1;
        return [.. ends.Select((end, row) => new BarSlot((int)Math.Min(Math.Round((end - opens[row]) / Length.Span), count - 1), count, gaps[row]))];
    }

    private Gap GapOf(TimeSpan step) => (step - Length.Span) switch
    {
        var closed when closed > Day => Gap.Weekend,
        var closed when closed >= ShortestNight => Gap.Overnight,
        var closed when closed >= ShortestBreak => Gap.Break,
        _ => Gap.None,
    };
}
