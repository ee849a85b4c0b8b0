using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Factors;

/// <summary>One factor's jumps that no second print has confirmed. Each stands until the tape has a later price.</summary>
internal sealed class PendingPrints(Tape tape, IBarSchedule schedule, IReadOnlyList<Print>? saved)
{
    /// <summary>The last of each bar.</summary>
    private readonly List<Print> lapsed = [.. saved ?? []];

    /// <summary>Whether the journal hears of it before its verdict is chance, so only live forecasts show it.</summary>
    private Print? held;

    /// <summary>The one that stands now.</summary>
    public Print? Latest => Standing(held, DateTime.MaxValue) ?? At(DateTime.MaxValue);

    public void Note(PendingPrint jump)
    {
        var print = new Print(jump.Time, jump.Price);
        held = jump.Lapsed ? null : print;
        if (jump.Lapsed && !(lapsed is [.., var last] && last.Time >= print.Time) && schedule.TryLocate(print.Time, out var bar))
        {
            lapsed.RemoveAll(earlier => earlier.Time > bar.Start);
            lapsed.Add(print);
        }
    }

    /// <summary>The one that stood at a bar's end.</summary>
    public Print? At(DateTime end) => lapsed.Count == 0 ? null : Standing(LastThrough(end), end);

    public void BarClosed(DateTime end)
    {
        held = held?.Time > end ? held : null;
        var standing = At(end);
        lapsed.RemoveAll(print => print.Time <= end && print != standing);
    }

    public IReadOnlyList<Print>? Save() => lapsed.Count == 0 ? null : [.. lapsed];

    private Print? LastThrough(DateTime time) => lapsed.FindLastIndex(print => print.Time <= time) is >= 0 and var index ? lapsed[index] : null;

    private Print? Standing(Print? jump, DateTime time) =>
        jump is { } print && tape.At(time) is { } last && last.Time <= print.Time && last.Price != print.Price ? print : null;
}
