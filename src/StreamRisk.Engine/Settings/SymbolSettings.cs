using StreamRisk.Engine.Calendars;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Settings;

/// <summary>A price that converts one currency to the next: as a factor or, when <paramref name="Inverted"/>, as a divisor.</summary>
internal readonly record struct RateStep(string Symbol, bool Inverted = false);

/// <summary>What a factor is the quote of. Only a price can be held.</summary>
internal enum FactorKind
{
    Price,

    /// <summary>A yield or a spread.</summary>
    Rate,

    /// <summary>An implied volatility.</summary>
    Volatility,
}

/// <summary>What a symbol is: as a quoted series, and as something to hold.</summary>
internal sealed record SymbolSettings(Instrument Instrument)
{
    /// <summary>A share in the universe's currency, on the universe's calendar.</summary>
    public static SymbolSettings Plain { get; } = new(new Cash());

    public Movement Moves { get; init; }

    public FactorKind Kind { get; init; }

    /// <summary>What a quote of 1 is: 0.01 for a rate or a volatility in percent, and for a price in hundredths of its currency.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>Null unless the configuration says something of the options on it.</summary>
    public ListedOptions? Options { get; init; }

    /// <summary>The way from the instrument's currency to the universe's. Null when there is none, so that it cannot be valued.</summary>
    public IReadOnlyList<RateStep>? Rates { get; init; } = [];

    /// <summary>Its own calendar, in bars of the universe's length. Null when it has none.</summary>
    public IBarSchedule? Schedule { get; init; }
}
