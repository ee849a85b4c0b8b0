using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Calendars;

/// <summary>The interval (Start, End] in UTC. A bar is named by its end.</summary>
internal readonly record struct Bar(DateTime Start, DateTime End, BarSlot Slot);

/// <summary>Cuts trading time into bars. Safe to call from several threads.</summary>
internal interface IBarSchedule
{
    BarLength Length { get; }

    /// <summary>The bar that a tick at this time belongs to. False outside the session.</summary>
    bool TryLocate(DateTime time, out Bar bar);

    /// <summary>The first bar that ends after this time.</summary>
    Bar After(DateTime time);
}
