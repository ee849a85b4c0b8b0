namespace StreamRisk.Models.Rolling;

/// <summary>A fit that is still to be run. Immutable, and safe to run on any thread.</summary>
internal abstract class FitJob
{
    /// <summary>A seeded function of the window. It throws only when cancelled.</summary>
    public abstract FitResult Run(ParallelOptions options);
}

internal sealed record FitResult(IReadOnlyList<FitReport> Reports);
