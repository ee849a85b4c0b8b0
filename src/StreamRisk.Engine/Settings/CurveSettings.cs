using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Settings;

/// <param name="Tenors">From the shortest to the longest, each with the symbol of its quote.</param>
internal sealed record CurveSettings(CurveQuotes Quotes, IReadOnlyList<(Tenor Tenor, string Symbol)> Tenors);
