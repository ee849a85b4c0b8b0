using StreamRisk.Models.Risk;
using static System.FormattableString;

namespace StreamRisk.Models.Backtests;

/// <summary>The forecasts of one time of day, oldest first.</summary>
/// <param name="Hour">Of the session, from 1.</param>
internal sealed record DailySeries(int Hour, Outcome[] Outcomes);

/// <summary>
/// Tests of forecasts that are made through the day, whose periods overlap. Those of one time of day, taken a horizon apart, do not,
/// and so have the usual <see cref="Trials"/>. Twice the mean of their p-values is a p-value, however they depend on each other
/// (Rüschendorf, 1982).
/// </summary>
internal static class OverlappingTrials
{
    public const string Prefix = "intraday-", ByHour = "intraday-hour";

    public static Trial[] Of(IReadOnlyList<DailySeries> series, Confidence confidence, int horizon)
    {
        var parts = (from daily in series
                     from first in Enumerable.Range(0, horizon)
                     let apart = daily.Outcomes.Where((_, day) => day % horizon == first).ToArray()
                     from trial in Trials.Of(apart, confidence, horizon)
                     select (daily.Hour, Trial: trial)).ToList();
        if (parts.Count == 0)
        {
            return [];
        }

        Trial Pooled(Trial whole)
        {
            var finding = whole.Check == Trial.Clusters ? $"breaches of the {Fault.Percent(confidence)} VaR come on days in a row" : whole.Finding;
            var p = Merged(parts.Select(part => part.Trial), whole);
            return whole with { Check = Prefix + whole.Check, PValue = p, Finding = $"within the day, {finding}", IsStriking = false };
        }

        var hours = parts.ToLookup(part => part.Hour, part => part.Trial);
        var worstHour = hours.Select(hour => OfHour(hour.Key, hour, series, confidence, horizon)).MinBy(trial => trial.PValue)!;
        return
        [
            .. Trials.Of([.. series.SelectMany(daily => daily.Outcomes)], confidence, horizon).Select(Pooled),
            worstHour with { PValue = Math.Min(1, hours.Count * worstHour.PValue) },
        ];
    }

    private static Trial OfHour(int hour, IEnumerable<Trial> parts, IReadOnlyList<DailySeries> series, Confidence confidence, int horizon)
    {
        Outcome[] outcomes = [.. series.Where(daily => daily.Hour == hour).SelectMany(daily => daily.Outcomes)];
        var whole = Trials.Of(outcomes, confidence, horizon).Single(trial => trial.Check == Trial.Coverage);
        return whole with { Check = ByHour, PValue = Merged(parts, whole), Finding = Invariant($"in hour {hour} of the session, {whole.Finding}") };
    }

    /// <summary>A part that leans the other way is no evidence.</summary>
    private static double Merged(IEnumerable<Trial> parts, Trial whole) =>
        Math.Min(1, 2 * parts.Where(part => part.Check == whole.Check).Average(part => part.Lean == whole.Lean ? part.PValue : 1));
}
