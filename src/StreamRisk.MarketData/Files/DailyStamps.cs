using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files;

/// <summary>Finds out whether a file's times of day only stamp daily bars, which would be misplaced if they were taken as instants.</summary>
internal sealed class DailyStamps(FileRequest request, SymbolIndex symbols)
{
    private const int FewestDays = 3;

    private readonly Dictionary<int, StampSeries> bySymbol = [];

    /// <summary>By date in UTC, the first instant that was seen on it.</summary>
    private readonly Dictionary<DateTime, DateTime> instants = [];

    private bool areDaily = true;
    private bool clocksDiffer;

    public bool AreDates => areDaily && bySymbol.Values.Any(series => series.Count >= FewestDays)
        && (bySymbol.Values.Any(series => series.IsDated || series.IsShiftedMidnight || series.Shift != 0) || AreWesternMidnights || WouldBeLost);

    /// <summary>The symbols whose dates are not those that are written.</summary>
    public IEnumerable<string> Shifted => Names(series => series.Shift != 0);

    /// <summary>The symbols whose dates may be a day early.</summary>
    public IEnumerable<string> Undecided => Names(series => series.IsUndecided);

    /// <summary>Beside an afternoon's close, such an hour is the close of an eastern market.</summary>
    private bool AreWesternMidnights => bySymbol.Values.Any(series => series.IsWesternMidnight) && !bySymbol.Values.Any(series => series.IsInAfternoon);

    /// <summary>Whether, as instants, they would miss the sessions or, where each row is a bar, each other.</summary>
    private bool WouldBeLost => request.Schedule is { } schedule
        ? schedule.Length.IsDaily && bySymbol.Values.Any(series => series.MissesSessions)
        : clocksDiffer;

    public void Add(int symbol, Stamp stamp, DateTime instant)
    {
        if (!areDaily)
        {
            return;
        }

        if (!bySymbol.TryGetValue(symbol, out var series))
        {
            var calendar = request.Calendars.GetValueOrDefault(symbols.Names[symbol]) ?? request.Schedule;
            series = new(stamp.Clock, request.Zone, calendar is { HasSessions: true } ? calendar : null);
            bySymbol[symbol] = series;
        }

        areDaily = series.TryAdd(stamp, instant);
        clocksDiffer = clocksDiffer || (!instants.TryAdd(instant.Date, instant) && instants[instant.Date] != instant);
    }

    public StampDate Dates()
    {
        var rules = bySymbol.ToDictionary(each => each.Key, each => (Series: each.Value, each.Value.Shift));
        return (symbol, stamp) => rules.TryGetValue(symbol, out var rule) ? rule.Series.DateOf(stamp).AddDays(rule.Shift) : DateOnly.FromDateTime(stamp.Clock);
    }

    private IEnumerable<string> Names(Func<StampSeries, bool> holds) => bySymbol.Where(each => holds(each.Value)).Select(each => symbols.Names[each.Key]);
}
