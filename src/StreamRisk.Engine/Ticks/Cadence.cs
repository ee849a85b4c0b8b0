using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Ticks;

/// <summary>
/// Tells a symbol's single prints from samples of its price, such as closes or candles. A sample stands for many trades,
/// and no second one comes to confirm it.
/// </summary>
/// <param name="Seen">The time of its latest tick.</param>
/// <param name="Irregular">The share of its recent ticks that came neither whole minutes apart, nor one to each bar.</param>
/// <param name="IsSample">Whether the latest tick is one.</param>
internal readonly record struct Cadence(DateTime Seen, double Irregular, bool IsSample)
{
    private const double Weight = 0.1;
    private const double MostIrregular = 0.3;

    public Cadence After(DateTime time, in Bar bar, TimeSpan barLength)
    {
        if (time <= Seen)
        {
            return this;
        }

        var gap = time.Ticks - Seen.Ticks;
        var isOnGrid = gap % TimeSpan.TicksPerMinute == 0 || (gap >= barLength.Ticks && gap % barLength.Ticks == 0);
        var isFirstInBar = Seen <= bar.Start;
        var isRegular = isOnGrid || (isFirstInBar && (bar.Start - Seen < barLength || barLength.Days > 0));
        var irregular = Irregular + Weight * ((isRegular ? 0 : 1) - Irregular);
        return new(time, irregular, IsSample: (isOnGrid || isFirstInBar) && Irregular < MostIrregular);
    }
}
