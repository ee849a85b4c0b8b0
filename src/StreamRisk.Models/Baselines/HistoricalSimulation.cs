using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Baselines;

/// <summary>Each symbol's last 250 returns as scenarios; over longer horizons, paths of bars drawn from them.</summary>
internal static class HistoricalSimulation
{
    public const int Bars = 250;

    public static int Count(ReturnWindow window, int horizon, int paths) => horizon == 1 ? Length(window) : paths;

    public static void Simulate(ReturnWindow window, int horizon, ulong seed, ScenarioMatrix into)
    {
        int[] covered = [.. Enumerable.Range(0, into.Symbols).Where(symbol => window.Observations(symbol) >= EwmaCovariance.MinimumReturns)];
        var bars = CompleteBars.Of(window.Bars, Length(window), covered);
        var random = new Rng(seed);
        var picks = horizon == 1 ? [] : Enumerable.Range(0, horizon * into.Count).Select(_ => random.Next(bars.Length)).ToArray();
        foreach (var symbol in Enumerable.Range(0, into.Symbols).Except(covered))
        {
            into.Clear(symbol);
        }

        foreach (var symbol in covered)
        {
            var returns = Array.ConvertAll(bars, bar => bar[symbol]);
            var row = into.Rows[symbol];
            for (var scenario = 0; scenario < row.Length; scenario++)
            {
                var total = horizon == 1 ? returns[scenario] : 0;
                for (var pick = scenario; pick < picks.Length; pick += row.Length)
                {
                    total += returns[picks[pick]];
                }

                row[scenario] = (float)total;
            }

            into.Cover(symbol);
        }
    }

    private static int Length(ReturnWindow window) => Math.Clamp(window.MostObservations, 1, Bars);
}
