namespace StreamRisk.Pricing.Instruments;

internal static class InstrumentKinds
{
    /// <summary>From the <c>type</c> in a configuration to the instrument of a multiplier.</summary>
    public static IReadOnlyDictionary<string, Func<double, Instrument>> ByName { get; } = new Dictionary<string, Func<double, Instrument>>
    {
        ["cash"] = multiplier => new Cash(multiplier),
        ["future"] = multiplier => new Future(multiplier),
        ["fx"] = multiplier => new CurrencyPair(multiplier),
    };
}
