using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Calendars;

/// <summary>The bars of a market that never closes, counted from midnight UTC.</summary>
internal sealed class ContinuousSchedule(BarLength length) : IBarSchedule
{
    public string Name => "24x7";

    public BarLength Length => length;

    public bool TryLocate(DateTime time, out Bar bar)
    {
        bar = After(time.AddTicks(-1));
        return true;
    }

    public Bar After(DateTime time)
    {
        var size = length.Span.Ticks;
        var midnight = new DateTime(time.Date.Ticks, DateTimeKind.Utc);
        var index = time.TimeOfDay.Ticks / size;
        var count = (TimeSpan.TicksPerDay + size - 1) / size;
        var slot = length.IsDaily ? default : new BarSlot((int)index, (int)count, Gap.None);
        return new(midnight.AddTicks(index * size), midnight.AddTicks(Math.Min((index + 1) * size, TimeSpan.TicksPerDay)), slot);
    }
}
