namespace StreamRisk.Models.Seasonality;

/// <summary>
/// Groups the bars of a day into cells that share a factor: one for each kind of gap, then the time of day in at most
/// <see cref="MostSpans"/> equal spans, the first of them split further because volatility falls fast after an open.
/// </summary>
internal sealed class DayGrid
{
    public const int GapCells = 3;
    private const int MostSpans = 48, FewestBarsInSpan = 15;
    private readonly int width, openingCells;

    public DayGrid(int bars)
    {
        Bars = bars;
        width = bars <= MostSpans ? 1 : Math.Max((bars + MostSpans - 1) / MostSpans, Math.Min(FewestBarsInSpan, bars / 26));
        openingCells = width >= 5 ? 2 : 0;
        Cells = GapCells + openingCells + (bars + width - 1) / width;
    }

    public int Bars { get; }

    public int Cells { get; }

    public static int Cell(Gap gap) => (int)gap - 1;

    public int Cell(BarSlot slot)
    {
        if (slot.Gap != Gap.None)
        {
            return Cell(slot.Gap);
        }

        var index = Math.Clamp(slot.Index, 0, Bars - 1);
        var opening = openingCells == 0 || 5 * index < width ? 0 : 2 * index < width ? 1 : 2;
        return GapCells + opening + index / width;
    }

    /// <summary>
    /// The variance of a bar that spans a gap, in ordinary bars, before any gap is seen. A stock's night has about a third
    /// of its session's variance; the prior leans high, since the first gaps should raise no false alarm.
    /// </summary>
    public double PriorVariance(Gap gap) => 1 + Bars * (gap == Gap.Break ? 0.03 : 0.5);
}
