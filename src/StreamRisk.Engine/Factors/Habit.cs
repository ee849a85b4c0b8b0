namespace StreamRisk.Engine.Factors;

/// <summary>The days of the week on which a factor has a price, learned where no calendar says. It begins with Monday to Friday.</summary>
/// <param name="Misses">By day of the week, how many in a row had no price.</param>
/// <param name="Priced">The last date that had one.</param>
/// <param name="Holidays">The days since then that were taken for holidays.</param>
internal sealed record Habit(int[] Misses, DateOnly Priced = default, int Holidays = 0)
{
    private const int MissesOfAClosedDay = 3;
    private const int Week = 7;

    public static Habit Weekdays { get; } = new([MissesOfAClosedDay, 0, 0, 0, 0, 0, MissesOfAClosedDay]);

    public bool RestsAtWeekends => !IsOpenOn(DayOfWeek.Saturday) && !IsOpenOn(DayOfWeek.Sunday);

    public bool IsOpenOn(DayOfWeek day) => Misses[(int)day] < MissesOfAClosedDay;

    public Habit WithPriceOn(DateOnly date) => new(WithMisses(date.DayOfWeek, 0), date);

    /// <summary>A factor that has been silent for over a week is halted or gone, which says nothing of its week.</summary>
    public Habit WithNoPriceOn(DateOnly date) => IsOpenOn(date.DayOfWeek) && date.DayNumber - Priced.DayNumber <= Week
        ? this with { Misses = WithMisses(date.DayOfWeek, Misses[(int)date.DayOfWeek] + 1) }
        : this;

    private int[] WithMisses(DayOfWeek day, int misses)
    {
        if (Misses[(int)day] == misses)
        {
            return Misses;
        }

        int[] changed = [.. Misses];
        changed[(int)day] = misses;
        return changed;
    }
}
