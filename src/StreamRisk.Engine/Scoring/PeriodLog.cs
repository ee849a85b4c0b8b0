using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;

namespace StreamRisk.Engine.Scoring;

/// <summary>A published forecast beside the P&amp;L of the period that ended at <paramref name="Time"/>.</summary>
internal readonly record struct ScoredPeriod(DateTime Time, Outcome Outcome);

/// <summary>What the logged figures are: those at the first horizon and the highest confidence.</summary>
internal sealed record LogBasis(int Horizon, double Confidence, string Currency)
{
    public static LogBasis Of(UniverseSettings settings) => new(settings.Horizons[0], settings.Confidences[^1].Level, settings.Currency);

    public bool Covers(int horizon, double confidence) => horizon == Horizon && confidence == Confidence;
}

/// <param name="Steps">From each period's time to the next, in ticks, and first from 0. They repeat, so they compress to almost nothing.</param>
/// <param name="Figures">VaR, ES and P&amp;L of each period in turn.</param>
internal sealed record PeriodLogState(long[] Steps, double[] Figures)
{
    public ScoredPeriod[] Unpack()
    {
        var periods = new ScoredPeriod[Steps.Length];
        long time = 0;
        for (var i = 0; i < periods.Length; i++)
        {
            time += Steps[i];
            periods[i] = new(new(time, DateTimeKind.Utc), new(Figures[3 * i], Figures[3 * i + 1], Figures[3 * i + 2]));
        }

        return periods;
    }
}

/// <summary>A book's latest scored periods, oldest first, with their times and exactly as they were published.</summary>
internal sealed class PeriodLog(IEnumerable<ScoredPeriod> earlier)
{
    public const int Length = 240;

    private readonly Queue<ScoredPeriod> periods = new(earlier.TakeLast(Length));

    public void Add(ScoredPeriod period)
    {
        if (periods.Count == Length)
        {
            periods.Dequeue();
        }

        periods.Enqueue(period);
    }

    public ScoredPeriod[] ToArray() => [.. periods];

    public PeriodLogState Save() => new(
        [.. periods.Zip(periods.Prepend(default), (period, before) => (period.Time - before.Time).Ticks)],
        [.. periods.SelectMany(period => new[] { period.Outcome.Var, period.Outcome.Es, period.Outcome.Pnl })]);
}
