using StreamRisk.Engine.Messages;
using static System.FormattableString;

namespace StreamRisk.Engine.Factors;

/// <summary>
/// Doubts the prices that follow a history from another source, for as long as they are on another scale than it. Either may be the
/// wrong one, so such a price values nothing.
/// </summary>
/// <param name="History">Its last price.</param>
/// <param name="Stray">The first price that was on another scale.</param>
/// <param name="Matched">The time of the first that was on its scale.</param>
internal sealed record ScaleWatch(Print History, Print? Stray = null, DateTime? Matched = null)
{
    /// <summary>Beyond a split of 50 for 1, and short of pence for pounds after a move of a third.</summary>
    private const double LeastRatio = 60;

    /// <summary>Null once no price is in doubt, or can come to be.</summary>
    public ScaleWatch? After(Print print, Adjustments adjustments) =>
        Matched is not null || double.IsNaN(print.Price) ? this
        : Doubts(print, adjustments) ? this with { Stray = Stray ?? print }
        : Stray is null ? null
        : this with { Matched = print.Time };

    /// <summary>A price of 0 has no scale.</summary>
    public bool Doubts(Print print, Adjustments adjustments) =>
        print.Time > History.Time && !(print.Time >= Matched)
        && Math.Abs(adjustments.Adjust(print).Price / adjustments.Adjust(History).Price) is >= LeastRatio or (> 0 and <= 1 / LeastRatio);

    public string? Finding(string symbol) => Stray is { } stray
        ? Invariant($"The history of {symbol} is on another scale than its ticks: it ends at {History.Price}, and the tick of {Rfc3339.Of(stray.Time)} is {stray.Price}, ")
            + Invariant($"or {stray.Price / History.Price:G3} times that. Are they in other units, such as pence and pounds, or billionths?")
        : null;
}
