using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Backtests;

internal enum HealthStatus { TooFewBars, Healthy, Unhealthy }

/// <summary>
/// The live verdict on one book's model, folded over its scored bars. It turns unhealthy at once, but recovers only
/// after a run of bars on which even a stricter test finds nothing, so that it cannot flap.
/// </summary>
/// <param name="Fault">While unhealthy: the check that failed last.</param>
/// <param name="CalmBars">While unhealthy: how far the run towards recovery has come.</param>
internal sealed record Health(HealthStatus Status = HealthStatus.TooFewBars, Fault? Fault = null, int CalmBars = 0)
{
    public const int RecoveryBars = 50;

    /// <summary>After a shock a sound GARCH model stays far above historical simulation for weeks, so the medians need longer.</summary>
    private const int EnoughBarsForScale = 100;

    /// <param name="window">The trailing outcomes at <paramref name="confidence"/>, oldest first.</param>
    /// <param name="hs">Those of historical simulation; empty to go without the scale check.</param>
    public Health Next(ReadOnlySpan<Outcome> window, Confidence confidence, ReadOnlySpan<Outcome> hs = default)
    {
        window = Outcome.WithoutFlat(window);
        hs = Outcome.WithoutFlat(hs);
        var enough = window.Length >= Fault.EnoughBars;
        var (counts, es) = (BreachCounts.Of(window), EsRatio.Of(window));
        var shared = Math.Min(window.Length, hs.Length);
        var scale = shared >= EnoughBarsForScale ? ScaleCheck.Of(window[^shared..], hs[^shared..]) : null;
        Fault? Worst(Tolerance tolerance) =>
            enough ? Fault.Find(scale, tolerance) ?? Fault.Find(counts, es, confidence, tolerance).FirstOrDefault() : null;

        if (Worst(Tolerance.Failing) is { } fault)
        {
            return new(HealthStatus.Unhealthy, fault);
        }

        if (Status == HealthStatus.Unhealthy && (Worst(Tolerance.Doubtful) is null ? CalmBars + 1 : 0) is var calm and < RecoveryBars)
        {
            return this with { CalmBars = calm };
        }

        return new(enough ? HealthStatus.Healthy : HealthStatus.TooFewBars);
    }
}
