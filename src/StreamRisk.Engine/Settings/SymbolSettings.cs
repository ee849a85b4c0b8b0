using StreamRisk.Engine.Calendars;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Settings;

/// <summary>A price that converts one currency to the next: as a factor or, when <paramref name="Inverted"/>, as a divisor.</summary>
internal readonly record struct RateStep(string Symbol, bool Inverted = false);

/// <summary>What a symbol is: as a quoted series, and as something to hold.</summary>
internal sealed record SymbolSettings(Instrument Instrument)
{
    /// <summary>A share in the universe's currency, on the universe's calendar.</summary>
    public static SymbolSettings Plain { get; } = new(new Cash());

    public Movement Moves { get; init; }

    /// <summary>The way from the instrument's currency to the universe's. Null when there is none, so that it cannot be valued.</summary>
    public IReadOnlyList<RateStep>? Rates { get; init; } = [];

    /// <summary>Its own calendar, in bars of the universe's length. Null when it has none.</summary>
    public IBarSchedule? Schedule { get; init; }
}
