using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;

namespace StreamRisk.Configuration.Coverage;

/// <summary>Runs a file through a universe's gate and bars, to see whether it suits them.</summary>
internal sealed class FileUse
{
    private const int FewestDates = 3;
    private const int FewestDailyBars = 15;

    /// <summary>The least by which the clocks of two zones usually differ.</summary>
    private static readonly TimeSpan LeastShift = TimeSpan.FromMinutes(30);

    private readonly UniverseSettings settings;
    private readonly Dictionary<string, SymbolUse> bySymbol;
    private readonly SymbolUse[] uses;
    private readonly IBarSchedule?[] calendars;
    private readonly PriceLeaps leaps;
    private readonly HashSet<DateTime> dates = [];
    private int earliestSlot = int.MaxValue;
    private int latestSlot;
    private int slots;

    /// <param name="now">A bar that has not ended by then is not used.</param>
    public FileUse(UniverseSettings settings, PriceFile file, DateTime now)
    {
        this.settings = settings;
        File = file;
        Past = new(settings);
        leaps = new(settings);
        calendars = [.. settings.Symbols.Select(symbol => settings.Of(symbol).Schedule)];
        uses = [.. settings.Symbols.Select(symbol => new SymbolUse(symbol, settings.Of(symbol).Schedule ?? settings.Schedule))];
        bySymbol = uses.ToDictionary(use => use.Symbol);
        var queue = new BarQueue(settings, saved: null, new([], settings.Symbols));
        foreach (var bar in HistoryBars.Of(Offered(now), settings, queue, Refuse, Pass))
        {
            Close(bar);
        }
    }

    public PriceFile File { get; }

    public PastPrices Past { get; }

    /// <summary>In the universe's order.</summary>
    public IReadOnlyList<SymbolUse> Symbols => uses;

    /// <summary>Why the universe cannot use the file. Null if it can.</summary>
    public string? Fault => !File.HasTimes ? null : DailyPricesFault() ?? SessionFault() ?? SpacingFault();

    /// <summary>What a user should know of a file that is used, each as a sentence.</summary>
    public IEnumerable<string> Doubts => File.HasTimes ? new[] { SpacingDoubt(), ClockDoubt(), leaps.Doubt }.OfType<string>() : [];

    private IBarSchedule Schedule => settings.Schedule;

    private IEnumerable<SymbolUse> Priced => uses.Where(use => use.Prices > 0);

    private string ClockAdvice => File switch
    {
        { DatesOnly: true } => "Correct its dates, or the calendar.",
        { TakesZone: true } => "If its times are on another clock, name that with --time-zone NAME. Or else correct the calendar.",
        _ => "Its times say themselves which clock they are on. If they are the market's local times, write them without a Z or an offset, "
            + "under a name without UTC or GMT. Or else correct their offset, or the calendar.",
    };

    private static bool IsOpen(IBarSchedule schedule, DateTime time) => !schedule.HasSessions || schedule.TryLocate(time, out _);

    private IEnumerable<Tick> Offered(DateTime now)
    {
        foreach (var tick in File.TicksOf(settings.Symbols))
        {
            uses[tick.Symbol].Offer();
            Past.Note(tick);
            if (!IsOpen(Schedule, tick.Time) || (calendars[tick.Symbol] is { } own && !IsOpen(own, tick.Time)))
            {
                uses[tick.Symbol].NoteClosedMarket();
            }

            if (now == DateTime.MaxValue || HistoryBars.HasEnded(Schedule, tick.Time, now))
            {
                yield return tick;
            }
            else
            {
                uses[tick.Symbol].Drop(SymbolUse.Unfinished);
            }
        }
    }

    private void Refuse(in Tick tick, string reason, string detail) => uses[tick.Symbol].Drop(reason);

    private void Pass(PriceColumns prices)
    {
        for (var at = 0; at < prices.Symbols.Length; at++)
        {
            bySymbol[prices.Symbols[at]].Pass(double.IsNaN(prices.Prices[at]) ? 0 : prices.Ticks[at]);
        }
    }

    private void Close(OpenBar bar)
    {
        for (var symbol = 0; symbol < uses.Length; symbol++)
        {
            if (bar.Has(symbol))
            {
                uses[symbol].Close(bar.Bar.End);
                leaps.Add(bar, symbol);
            }
        }

        dates.Add(bar.Bar.End.Date);
        earliestSlot = Math.Min(earliestSlot, bar.Bar.Slot.Index);
        latestSlot = Math.Max(latestSlot, bar.Bar.Slot.Index);
        slots = Math.Max(slots, bar.Bar.Slot.Count);
    }

    private string? DailyPricesFault() => File.DatesOnly && !Schedule.Length.IsDaily
        ? $"it has one price a day, but the bars of {Prose.Clip(settings.Name)} last {Schedule.Length}. Give it prices for each bar, or set bar: 1d."
        : null;

    private string? SessionFault()
    {
        var advice = ClockAdvice;
        if (Priced.Where(use => use.Bars == 0 && use.OutOfSession > 0).ToList() is [var first, ..] lost)
        {
            var calendar = (settings.Of(first.Symbol).Schedule ?? Schedule).Name;
            return $"all the prices of {Prose.List(lost.Select(use => use.Symbol), 10)} lie outside the sessions of {calendar}, so they give no bar. {advice}";
        }

        var outside = uses.Sum(use => use.OutOfSession);
        var all = uses.Sum(use => use.Prices);
        var share = FormattableString.Invariant($"{outside:N0} of its {Prose.Count(all, "price")} lie outside the sessions of {Schedule.Name}");
        if (Schedule.Length.IsDaily)
        {
            return outside * 10 >= all && File.DatesOnly && EmptyWeekday() is { } day ? $"{share}, and none is of a {day}. Are its dates a day off? {advice}" : null;
        }

        // Extended hours lie outside too, but leave no part of the session empty.
        var isShifted = outside * 3 >= all && dates.Count >= FewestDates && (latestSlot - earliestSlot + 1) * 3 < slots * 2;
        return isShifted ? $"{share}, while much of each session has none. {advice}" : null;
    }

    /// <summary>A clock that is only a little off empties one end of every session, and puts as many prices beyond the other.</summary>
    private string? ClockDoubt()
    {
        if (Schedule.Length.IsDaily || !Schedule.HasSessions || dates.Count < FewestDates)
        {
            return null;
        }

        var emptyAtEnd = slots - 1 - latestSlot;
        var empty = Schedule.Length.Span * Math.Max(earliestSlot, emptyAtEnd);
        var outside = uses.Sum(use => use.OutOfSession);
        if (empty < LeastShift || outside * 2 < dates.Count)
        {
            return null;
        }

        var (end, way) = emptyAtEnd > earliestSlot ? ("last", "behind") : ("first", "ahead of");
        var starts = emptyAtEnd == 1 && earliestSlot == 0 ? " If they are the starts of bars, write their ends." : "";
        return FormattableString.Invariant($"no session of {Schedule.Name} has a price in its {end} {empty.TotalMinutes:0} minutes, ")
            + $"and {Prose.Count(outside, "price")} outside the sessions are dropped. Its times are likely {way} the market's.{starts} {ClockAdvice}";
    }

    private string? SpacingDoubt() => Priced.Where(use => use.CoarseStep is not null).Select(use => use.Symbol).ToList() is [_, ..] coarse
        ? $"the prices of {Prose.List(coarse, 10)} are coarser than the bars of {Schedule.Length}, so each of their moves is spread over several."
        : null;

    /// <summary>A day of the week on which the market traded again and again, and the file has no price.</summary>
    private DayOfWeek? EmptyWeekday()
    {
        if (dates.Count < FewestDailyBars)
        {
            return null;
        }

        var first = DateOnly.FromDateTime(dates.Min());
        var traded = Enumerable.Range(0, FewestDailyBars).Select(first.AddDays).Where(Schedule.TradesOn).Select(date => date.DayOfWeek);
        var priced = dates.Select(date => date.DayOfWeek).ToHashSet();
        return priced.Count > 2 ? traded.Except(priced).Cast<DayOfWeek?>().FirstOrDefault() : null;
    }

    private string? SpacingFault()
    {
        var measurable = Priced.Where(use => use.Bars > 2).ToList();
        if (measurable.Count == 0 || !measurable.TrueForAll(use => use.CoarseStep is not null))
        {
            return null;
        }

        var pace = (Schedule.Length.IsDaily ? measurable[0].CoarseStep : null) switch
        {
            >= 4 and <= 7 => ", as weekly ones are",
            >= 19 and <= 31 => ", as monthly ones are",
            _ => "",
        };
        var often = measurable.Exists(use => use.HasSingleSteps) ? "mostly" : "always";
        var advice = Schedule.Length.IsDaily ? "Give it a price for each trading day." : "Give it prices for each bar, or set a longer bar.";
        return $"its prices are {often} several bars of {Schedule.Length} apart{pace}, so it is coarser than the bars of {Prose.Clip(settings.Name)}. {advice}";
    }
}
