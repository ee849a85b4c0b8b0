using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using static System.FormattableString;

namespace StreamRisk.Engine.Factors;

/// <summary>What the monitor asks about the move between two closes, or from a close to a price of the open day, until it is answered or a week old.</summary>
/// <param name="Split">New shares for each old one, if the move looks like a split.</param>
/// <param name="Reverted">A later close took the move back.</param>
internal sealed record Question(Print From, Print To, double? Split = null, bool Reverted = false)
{
    private static readonly TimeSpan Patience = TimeSpan.FromDays(7);
    private static readonly TimeSpan Leeway = TimeSpan.FromDays(1);
    private static readonly double[] WholeRatios = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100];
    private static readonly double[] Ratios = [1.5, .. WholeRatios, .. WholeRatios.Select(ratio => 1 / ratio)];

    /// <summary>The usual ratio of a split that explains this log return. A true fall of a third is not rare, so 3:2 must be met more closely.</summary>
    public static double? SplitLike(double logReturn)
    {
        double Miss(double ratio) => Math.Abs(logReturn + Math.Log(ratio));
        var nearest = Ratios.MinBy(Miss);
        return Miss(nearest) <= (nearest == 1.5 ? 0.025 : 0.06) ? nearest : null;
    }

    public bool IsOldAt(DateTime time) => time - To.Time > Patience;

    /// <summary>A split within a day of the move answers it, and so does a split of 1, which says that the move was real.</summary>
    public bool IsAnsweredBy(CorporateAction action) =>
        !Reverted && (action.Split != 1 || action.DoesNothing) && action.Time > From.Time - Leeway && action.Time < To.Time + Leeway;

    /// <summary>The time nearest to this one that lies between the two closes.</summary>
    public DateTime Within(DateTime time) => new(Math.Clamp(time.Ticks, From.Time.Ticks, To.Time.Ticks - 1), DateTimeKind.Utc);

    public string Text(string symbol)
    {
        var move = Invariant($"{symbol} went from {From.Price} to {To.Price} at {Rfc3339.Of(To.Time)}");
        return this switch
        {
            { Split: { } ratio } => Invariant($"{symbol} moved by {To.Price / From.Price - 1:+0.0%;-0.0%} at {Rfc3339.Of(To.Time)}, as in a {Terms(ratio)} split. ")
                + "Was there one? Declare it, or a split of 1 if the move was real. Until then books are valued at it, and the models see it clipped.",
            { Reverted: true } => $"{move}, and came back. Was that close right? The models leave it out. Send the right close, or the same one if it was real.",
            _ => $"{move}. Is that close right? Send the right close, or the same one if it was real. Until then books are valued at it, and the models see it clipped.",
        };
    }

    private static string Terms(double ratio) => ratio == 1.5 ? "3:2" : ratio > 1 ? Invariant($"{ratio}:1") : Invariant($"1:{1 / ratio:0}");
}
