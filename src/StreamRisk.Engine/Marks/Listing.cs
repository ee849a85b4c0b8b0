using StreamRisk.Engine.Derived;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Marks;

/// <summary>A factor that converts a currency: by multiplying if <paramref name="Sign"/> is 1, and by dividing if it is −1.</summary>
internal readonly record struct RateFactor(int Factor, int Sign);

/// <summary>Something to hold: a symbol, whose number is its factor's, or an option or a bond, whose numbers follow those.</summary>
internal sealed class Listing
{
    /// <param name="rates">Null when nothing converts its currency, so that it cannot be valued.</param>
    public Listing(string name, int factor, Pricer pricer, RateFactor[]? rates)
    {
        Name = name;
        Pricer = pricer;
        Rates = rates;
        Factors = [factor, .. Converters];
        Drivers = pricer.ResponseAt(new(Price: 1)).ToRate != 0 ? Factors : [factor];
    }

    /// <summary>It is paid for in full, and its size is the worth of a point, since its price may be 0.</summary>
    /// <param name="derived">Null for a number that is not in use.</param>
    public Listing(string name, DerivedInstrument? derived, double multiplier, RateFactor[]? rates)
    {
        Name = name;
        Derived = derived;
        Pricer = new(new Cash(multiplier), Movement.Absolute, linear: false);
        Rates = rates;
        Factors = [.. derived?.Factors ?? [], .. Converters];
        Drivers = [.. derived?.Drivers ?? [], .. Converters];
    }

    public string Name { get; }

    public Pricer Pricer { get; }

    public RateFactor[]? Rates { get; }

    /// <summary>Null for a symbol.</summary>
    public DerivedInstrument? Derived { get; }

    /// <summary>Those that it is priced from, and those that convert its currency.</summary>
    public int[] Factors { get; }

    /// <summary>The factors whose move alone brings P&amp;L, and so whose trading time is its own. A future's rate only converts its gains.</summary>
    public int[] Drivers { get; }

    public IEnumerable<int> Converters => (Rates ?? []).Select(rate => rate.Factor);
}
