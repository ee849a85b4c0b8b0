using StreamRisk.Contracts;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>A book's contributions over time, in bounded memory: evenly spaced forecasts, and always the last.</summary>
/// <param name="positions">The number in all books together: the more there are, the fewer forecasts each book keeps.</param>
internal sealed class AttributionTrail(int positions)
{
    private readonly int most = 2 * Math.Clamp(250_000 / Math.Max(positions, 1), 5, 500);
    private List<Forecast> kept = [];
    private Forecast? last;
    private int seen, stride = 1;

    public IReadOnlyList<Forecast> Samples => last is null || ReferenceEquals(kept[^1], last) ? kept : [.. kept, last];

    public void Add(Forecast forecast)
    {
        last = forecast;
        if (seen++ % stride == 0)
        {
            kept.Add(forecast);
        }

        if (kept.Count == most)
        {
            (kept, stride) = ([.. kept.Where((_, index) => index % 2 == 0)], 2 * stride);
        }
    }
}
