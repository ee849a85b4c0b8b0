using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Messages;
using StreamRisk.MarketData;

namespace StreamRisk.Configuration.Coverage;

/// <summary>What a universe makes of one symbol's prices in a file.</summary>
/// <param name="schedule">The symbol's own, or else the universe's.</param>
internal sealed class SymbolUse(string symbol, IBarSchedule schedule)
{
    /// <summary>The reason for dropping a price that is left for the live ticks.</summary>
    public const string Unfinished = "unfinished";

    /// <summary>Longer steps from one bar to the next are not told apart.</summary>
    private const int LongestStep = 64;

    /// <summary>Only so many steps that skip a bar are measured.</summary>
    private const int MostMeasured = 2000;

    private readonly SortedDictionary<string, long> dropped = new(StringComparer.Ordinal);
    private readonly Dictionary<int, long> longSteps = [];
    private DateTime? lastEnd;
    private long closedMarket;
    private long singleSteps;
    private int measured;

    public string Symbol => symbol;

    public long Prices { get; private set; }

    public long Used { get; private set; }

    public long Bars { get; private set; }

    public long OutOfSession => Math.Min(Unexplained, closedMarket);

    /// <summary>Whether it ever has prices in two bars running.</summary>
    public bool HasSingleSteps => singleSteps > 0;

    /// <summary>The number of bars from one price to the next, if that is regularly more than one. Else null.</summary>
    public int? CoarseStep
    {
        get
        {
            var steps = Bars - 1;
            if (steps < (schedule.Length.IsDaily ? 3 : 2) || singleSteps * 4 > steps)
            {
                return null;
            }

            // A thinly traded symbol skips bars too, but at no steady pace.
            var usual = longSteps.MaxBy(step => step.Value);
            return schedule.Length.IsDaily || singleSteps == 0 || (usual.Key < LongestStep && usual.Value * 5 >= measured * 4 && singleSteps * 6 <= steps) ? usual.Key : null;
        }
    }

    /// <summary>The gate says nothing of a price outside the sessions, or of one that only repeats a jump.</summary>
    private long Unexplained => Prices - Used - dropped.Values.Sum();

    public void Offer() => Prices++;

    /// <summary>The last price came when its market was closed. As a date's close or an auction, it may count all the same.</summary>
    public void NoteClosedMarket() => closedMarket++;

    public void Pass(int prices) => Used += prices;

    public void Drop(string reason) => dropped[reason] = dropped.GetValueOrDefault(reason) + 1;

    public void Close(DateTime end)
    {
        Bars++;

        // The bars are the universe's, whose ends need not be those of the symbol's own calendar.
        if (lastEnd is { } before && schedule.After(schedule.After(before).End).End > end)
        {
            singleSteps++;
        }
        else if (lastEnd is { } earlier && measured < MostMeasured)
        {
            var step = BarsBetween(earlier, end);
            longSteps[step] = longSteps.GetValueOrDefault(step) + 1;
            measured++;
        }

        lastEnd = end;
    }

    /// <summary>Such as "AIG: 250 bars from 252 prices; 2 dropped: 2 outside the sessions of XNYS."</summary>
    public string Describe()
    {
        var reasons = dropped.Select(each => (Count: each.Value, Words: Words(each.Key)))
            .Prepend((Count: OutOfSession, Words: $"outside the sessions of {schedule.Name}"))
            .Append((Count: Unexplained - OutOfSession, Words: "as the first of two prints of a jump"))
            .Where(reason => reason.Count > 0)
            .Select(reason => FormattableString.Invariant($"{reason.Count:N0} {reason.Words}"));
        var loss = Used == Prices ? "none dropped" : FormattableString.Invariant($"{Prices - Used:N0} dropped: {string.Join(", ", reasons)}");
        return $"{Prose.Clip(symbol)}: {Prose.Count(Bars, "bar")} used, from {Prose.Count(Prices, "price")}; {loss}.";
    }

    private static string Words(string reason) => reason switch
    {
        RejectReasons.BadPrint => "as a bad print",
        RejectReasons.BadPrice => "as no price",
        Unfinished => "in a bar that has not ended",
        _ => $"for the reason \"{reason}\"",
    };

    private int BarsBetween(DateTime earlier, DateTime later)
    {
        var count = 0;
        for (var end = schedule.After(earlier).End; end <= later && count < LongestStep; end = schedule.After(end).End)
        {
            count++;
        }

        return count;
    }
}
