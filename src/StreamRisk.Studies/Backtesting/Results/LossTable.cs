using StreamRisk.Models.Backtests;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>
/// Several models' pinball losses by period, summed over books and confidences. Each book and confidence counts alike, since its
/// losses are divided by their mean over the models. Books that are scored at one time share a row, as they share their luck.
/// </summary>
internal sealed class LossTable
{
    private readonly SortedDictionary<DateTime, double[]> byTime = [];

    /// <param name="contests">For each book and confidence, a track of each model, always in the same order.</param>
    public LossTable(IEnumerable<IReadOnlyList<Track>> contests)
    {
        foreach (var contest in contests)
        {
            Add(SharedLosses(contest));
        }
    }

    /// <summary>True when no contest had enough periods on which all the models were scored.</summary>
    public bool IsEmpty => byTime.Count == 0;

    public double Total(int model) => byTime.Values.Sum(row => row[model]);

    /// <summary>Diebold and Mariano's. A difference that never varies is certain.</summary>
    public double PValue(int model, int against) => DieboldMariano.Test(byTime.Values.Select(row => row[model] - row[against]))?.PValue ?? 0;

    private static List<(DateTime Time, double[] Losses)> SharedLosses(IReadOnlyList<Track> contest) =>
    [
        .. from track in contest
           from period in track.Times.Zip(track.Outcomes)
           where !period.Second.IsFlat
           group Losses.Pinball(period.Second, track.Confidence) by period.First into losses
           where losses.Count() == contest.Count && losses.All(double.IsFinite)
           select (losses.Key, losses.ToArray()),
    ];

    private void Add(List<(DateTime Time, double[] Losses)> periods)
    {
        var mean = periods.Sum(period => period.Losses.Average());
        if (periods.Count < Fault.EnoughBars || mean <= 0)
        {
            return;
        }

        foreach (var (time, losses) in periods)
        {
            var row = byTime.GetValueOrDefault(time) ?? (byTime[time] = new double[losses.Length]);
            for (var model = 0; model < row.Length; model++)
            {
                row[model] += losses[model] / mean;
            }
        }
    }
}
