namespace StreamRisk.Models.Intraday;

/// <summary>A time within a trading day.</summary>
/// <param name="SinceOpen">On the clock, so a lunch break counts.</param>
/// <param name="Length">From that day's open to its close.</param>
internal readonly record struct DayTime(TimeSpan SinceOpen, TimeSpan Length)
{
    public static readonly TimeSpan Cell = TimeSpan.FromMinutes(30);

    /// <summary>In cells. The close before is 0, and the open is 1, so the first cell is the night.</summary>
    public double Place => 1 + SinceOpen / Cell;

    public DayTime Close => this with { SinceOpen = Length };
}
