namespace StreamRisk.Monitor.Stages;

/// <summary>A tick came at this time by the wall clock, and was then this old.</summary>
internal readonly record struct TickLag(DateTime Seen, TimeSpan Age);

/// <param name="Earlier">The last tick of the burst before.</param>
/// <param name="Opening">The first of this burst.</param>
internal sealed record FeedDelayState(TimeSpan Confirmed, TickLag Earlier, TickLag Opening, TickLag Latest);

/// <summary>
/// Infers how far a partition's ticks are behind the wall clock. Those of a delayed feed stay equally old, those of a replay
/// catch up, and one stale tick says little.
/// </summary>
/// <param name="given">Takes the place of what would be inferred.</param>
/// <param name="lateness">Bars wait this long anyway.</param>
internal sealed class FeedDelay(TimeSpan? given, TimeSpan lateness, FeedDelayState? saved)
{
    private static readonly TimeSpan Burst = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan CatchingUp = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    // How long a delay that nothing has confirmed may hold bars back.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    // Exchanges prescribe delays of 10, 15, 20 or 30 minutes, and a stale tick is seldom just that old.
    private static readonly TimeSpan UsualStep = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan PatienceIfUsual = TimeSpan.FromMinutes(2);

    private TimeSpan confirmed = saved?.Confirmed ?? default;
    private TickLag earlier = saved?.Earlier ?? default;
    private TickLag opening = saved?.Opening ?? default;
    private TickLag latest = saved?.Latest ?? default;

    private bool IsReplay => opening.Age - latest.Age > CatchingUp || (latest.Seen - earlier.Seen < 2 * Burst && earlier.Age - latest.Age > CatchingUp);

    private bool IsPossible => latest.Age > lateness && latest.Age > Burst && latest.Age <= Longest + Jitter && !IsReplay;

    private bool IsSteady => (latest.Age - earlier.Age).Duration() is var drift && drift <= Jitter && 2 * drift < latest.Seen - earlier.Seen && earlier != default;

    private bool IsUsual => latest.Age + Burst >= UsualStep && (latest.Age + Burst).Ticks % UsualStep.Ticks <= (Jitter + Burst).Ticks;

    public void Note(DateTime time, DateTime seen)
    {
        var lag = new TickLag(seen, seen - time);
        if (seen - opening.Seen > Burst)
        {
            confirmed = Confirmed();
            earlier = latest;
            opening = lag;
        }

        latest = lag;
    }

    public TimeSpan At(DateTime now)
    {
        var known = Confirmed();
        var isFresh = now - latest.Seen < (IsUsual ? PatienceIfUsual : Patience);
        return given ?? (IsPossible && isFresh && latest.Age > known ? latest.Age : known);
    }

    public FeedDelayState Save() => new(confirmed, earlier, opening, latest);

    private TimeSpan Confirmed()
    {
        if (IsPossible && IsSteady)
        {
            return latest.Age;
        }

        return latest.Age < confirmed - Jitter || latest.Age <= Burst ? TimeSpan.Zero : confirmed;
    }
}
