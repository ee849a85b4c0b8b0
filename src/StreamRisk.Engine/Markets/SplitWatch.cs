using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using static System.FormattableString;

namespace StreamRisk.Engine.Markets;

/// <summary>A jump, between the ticks at <paramref name="From"/> and <paramref name="To"/>, that looks like a split that nobody declared.</summary>
/// <param name="Ratio">New shares per old share.</param>
internal sealed record SuspectedSplit(double Ratio, double Return, DateTime From, DateTime To)
{
    public string Question(string symbol) => Invariant(
        $"{symbol} moved by {Math.Exp(Return) - 1:+0.0%;-0.0%} at {Rfc3339.Of(To)}, as in a {Terms} split. Was there one? Declare it, or a split of 1 if the move was real. Until then it counts as real.");

    private string Terms => Ratio == 1.5 ? "3:2" : Ratio > 1 ? Invariant($"{Ratio}:1") : Invariant($"1:{1 / Ratio:0}");
}

/// <param name="Size">The mean size of recent returns.</param>
internal readonly record struct SplitWatchEntry(double Size, int Returns, SuspectedSplit? Suspect);

/// <summary>Notices jumps at the usual ratios of a split, and keeps the question open until it is answered or old.</summary>
internal sealed class SplitWatch(IReadOnlyList<SplitWatchEntry>? saved, SymbolMap map)
{
    private const int Memory = 60;
    private const double UnusualSizes = 12;
    private const double ClippedSizes = 10;
    private static readonly TimeSpan Patience = TimeSpan.FromDays(7);
    private static readonly double[] WholeRatios = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100];
    private static readonly double[] Ratios = [1.5, .. WholeRatios, .. WholeRatios.Select(ratio => 1 / ratio)];

    private readonly SplitWatchEntry[] entries = map.Move(saved, default);

    public SuspectedSplit? this[int symbol] => entries[symbol].Suspect;

    /// <summary>
    /// Gives the return that the models should see. A suspect one is clipped: a crash then still raises the risk
    /// sharply, and a split does not distort every fit for a whole window.
    /// </summary>
    public double Screen(int symbol, double barReturn, Quote before, Quote after)
    {
        var (size, count, suspect) = entries[symbol];
        suspect = suspect is not null && after.Time - suspect.To > Patience ? null : suspect;
        var whole = barReturn * Math.Sqrt(1 + before.Silent);
        if (Math.Abs(whole) > Math.Max(0.35, UnusualSizes * size) && Nearest(whole) is { } ratio)
        {
            suspect = new(ratio, whole, before.Time, after.Time);
            barReturn = size > 0 ? Math.Clamp(barReturn, -ClippedSizes * size, ClippedSizes * size) : double.NaN;
        }

        if (!double.IsNaN(barReturn))
        {
            count = Math.Min(count + 1, Memory);
            size += (Math.Abs(barReturn) - size) / count;
        }

        entries[symbol] = new(size, count, suspect);
        return barReturn;
    }

    /// <summary>Whether this action, declared after its time, answers the open question, which is then closed.</summary>
    public bool Answer(int symbol, CorporateAction action)
    {
        var day = TimeSpan.FromDays(1);
        var answers = entries[symbol].Suspect is { } suspect && action.Time > suspect.From - day && action.Time < suspect.To + day
            && (action.Split != 1 || action.Dividend == 0);
        entries[symbol] = answers ? entries[symbol] with { Suspect = null } : entries[symbol];
        return answers;
    }

    public IReadOnlyList<SplitWatchEntry> Save() => [.. entries];

    // A true fall of a third is not rare, so 3:2 must be met more closely than the other ratios.
    private static double? Nearest(double logReturn)
    {
        double Miss(double ratio) => Math.Abs(logReturn + Math.Log(ratio));
        var nearest = Ratios.MinBy(Miss);
        return Miss(nearest) <= (nearest == 1.5 ? 0.025 : 0.06) ? nearest : null;
    }
}
