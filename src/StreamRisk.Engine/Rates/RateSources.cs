using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Rates;

/// <summary>Finds the curve or the factor that an instrument's terms name.</summary>
internal sealed class RateSources(UniverseSettings settings, Market market, MarketTime time)
{
    private readonly Dictionary<string, CurveSource> curves = settings.Curves.ToDictionary(curve => curve.Key, curve => new CurveSource(curve.Key, curve.Value, market, time));

    public CurveSource? Curve(string name) => curves.GetValueOrDefault(name);

    /// <summary>Null if the universe has nothing of that name.</summary>
    public RateInput? Of(InputSource source) =>
        source.Name is not { } name ? new(source.Number)
        : Curve(name) is { } curve ? new(0, curve)
        : market.Symbols.TryGetValue(name, out var factor) ? new(0, Factor: factor)
        : null;
}
