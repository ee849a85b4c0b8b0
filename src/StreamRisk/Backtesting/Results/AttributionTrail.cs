using StreamRisk.Contracts;

namespace StreamRisk.Backtesting.Results;

/// <summary>A book's contributions over time, in bounded memory: evenly spaced forecasts, and always the last.</summary>
internal sealed class AttributionTrail
{
    public const int Most = 1000;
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

        if (kept.Count == Most)
        {
            (kept, stride) = ([.. kept.Where((_, index) => index % 2 == 0)], 2 * stride);
        }
    }
}
