namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>The log changes of a volatility over which a premium is interpolated. Beyond them it is held at the nearer end.</summary>
internal readonly record struct VolatilityRange(float Lowest, float Highest)
{
    /// <summary>A factor of 55 either way.</summary>
    private const float Limit = 4;

    /// <summary>Over a narrower range, the rounding of the prices would be taken for their slope.</summary>
    private const float Narrowest = 1e-3f;

    public float Width => Highest - Lowest;

    public static VolatilityRange Of(MoveRow volatility) => volatility.Lowest == volatility.Highest
        ? default
        : new(Math.Clamp(volatility.Lowest, -Limit, -Narrowest), Math.Clamp(volatility.Highest, Narrowest, Limit));
}
