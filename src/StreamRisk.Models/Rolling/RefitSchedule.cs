using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Rolling;

/// <summary>A fit of the window that ends with bar number <paramref name="Start"/>, to take effect with bar number <paramref name="Due"/>.</summary>
/// <param name="Only">The symbols of an early refit, which leaves the dependence alone; null for a full one.</param>
/// <param name="Revision">How often its window was changed after it began.</param>
internal sealed record FitPlan(long Start, long Due, int[]? Only, int Revision = 0);

/// <summary>When fits began and how they ended. Bars are numbered from 1.</summary>
internal sealed record RefitSchedule
{
    private const int FirstFitBars = 200, LongestDelay = 10, RetryBars = 20;

    public FitPlan? Pending { get; init; }

    /// <summary>Null when a full fit should begin as soon as there are bars enough.</summary>
    public long? LastFullStart { get; init; }

    public long LastStart { get; init; }

    /// <summary>The start of the last full fit whose dependence was adopted.</summary>
    public long? LastGoodStart { get; init; }

    public int Version { get; init; }

    /// <summary>Why the last full fit failed, if it did.</summary>
    public string? Failure { get; init; }

    /// <summary>The symbols whose fits in force saw a return that was since amended. Null for none.</summary>
    public int[]? Misfitted { get; init; }

    public static int BarsForFirstFit(ModelSpec spec) => Math.Min(spec.Window, FirstFitBars);

    /// <summary>The fit to begin at this bar, if any.</summary>
    /// <param name="ready">Whether a fitted model is in force.</param>
    /// <param name="newcomer">Whether a symbol that is not in the copula has just come to have returns enough.</param>
    /// <param name="surprised">The symbols whose models no longer explain their returns.</param>
    public FitPlan? Next(ModelSpec spec, long bar, bool ready, bool newcomer, IEnumerable<int> surprised)
    {
        var due = bar + Math.Clamp(spec.RefitEvery / 4, 1, LongestDelay);
        if (LastFullStart is not { } last || bar - last >= (ready ? spec.RefitEvery : Math.Min(spec.RefitEvery, RetryBars)))
        {
            return new(bar, due, null);
        }

        // A short window is out of date sooner: it is refitted at the latest when it has doubled.
        if (newcomer || (last < spec.Window && bar >= 2 * last))
        {
            return new(bar, due, null);
        }

        // Their models are known to be wrong, and a few symbols are soon fitted.
        if (Misfitted is not null)
        {
            return new(bar, bar + 1, Misfitted);
        }

        var early = ready && bar - LastStart >= Math.Min(spec.RefitEvery / 4, RetryBars) && last + spec.RefitEvery > due ? surprised.ToArray() : [];
        return early.Length > 0 ? new(bar, due, early) : null;
    }

    public RefitSchedule Begin(FitPlan plan) =>
        this with { Pending = plan, LastStart = plan.Start, LastFullStart = plan.Only is null ? plan.Start : LastFullStart, Misfitted = null };

    /// <summary>Has a symbol fitted again at the first chance, unless the pending fit does so.</summary>
    public RefitSchedule Refitting(int symbol) =>
        Pending is { } plan && (plan.Only?.Contains(symbol) ?? true) ? this : this with { Misfitted = [.. (Misfitted ?? []).Union([symbol]).Order()] };

    public RefitSchedule End(FitResult result)
    {
        var ended = this with { Pending = null, Version = Version + (result.Reports.Any(report => report.Adopted) ? 1 : 0) };
        if (result.Plan.Only is not null)
        {
            return ended;
        }

        var fault = result.Fitted.Marginals.All(marginal => marginal is null)
            ? result.Reports[0]
            : result.Reports.FirstOrDefault(report => report is { Symbol: null, Adopted: false });
        return fault is null
            ? ended with { Failure = null, LastGoodStart = result.Plan.Start }
            : ended with { Failure = $"The last fit failed ({fault.Symbol ?? fault.Model}): {fault.Reason}" };
    }
}
