using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Ticks;

/// <summary>
/// Tells a symbol's single prints from samples of its price, such as closes or candles. A sample stands for many trades,
/// and no second one comes to confirm it.
/// </summary>
/// <param name="Seen">The time of its latest tick.</param>
/// <param name="Irregular">The share of its recent ticks that came neither whole minutes apart, nor one to each bar.</param>
/// <param name="Ticks">How many those are.</param>
/// <param name="IsSample">Whether the latest tick is one.</param>
internal readonly record struct Cadence(DateTime Seen, double Irregular, int Ticks, bool IsSample)
{
    private const int Memory = 10;
    private const int FewestForAHabit = 5;
    private const double MostIrregular = 0.25;

    public Cadence After(DateTime time, in Bar bar, TimeSpan barLength)
    {
        if (time <= Seen)
        {
            return this;
        }

        if (Seen == default)
        {
            return this with { Seen = time };
        }

        var gap = time.Ticks - Seen.Ticks;
        var isOnGrid = gap % TimeSpan.TicksPerMinute == 0 || (gap >= barLength.Ticks && gap % barLength.Ticks == 0);
        var isFirstInBar = Seen <= bar.Start;
        var isRegular = isOnGrid || (isFirstInBar && (bar.Start - Seen < barLength || barLength.Days > 0));
        var ticks = Math.Min(Ticks + 1, Memory);
        var irregular = Irregular + ((isRegular ? 0 : 1) - Irregular) / ticks;
        var followsHabit = isOnGrid || (isFirstInBar && Ticks >= FewestForAHabit);
        return new(time, irregular, ticks, IsSample: followsHabit && Irregular < MostIrregular);
    }
}
