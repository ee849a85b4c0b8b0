using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Baselines;

/// <summary>The last 250 bars as scenarios; over longer horizons, paths of bars drawn from them.</summary>
internal static class HistoricalSimulation
{
    public const int Bars = 250;

    public static int Count(ReturnWindow window, int horizon, int paths) => horizon == 1 ? Math.Min(Bars, window.Count) : paths;

    public static void Simulate(ReturnWindow window, int horizon, ulong seed, ScenarioMatrix into)
    {
        var bars = window.Last(Bars);
        var random = new Rng(seed);
        var picks = horizon == 1 ? [] : Enumerable.Range(0, horizon * into.Count).Select(_ => random.Next(bars.Length)).ToArray();
        for (var symbol = 0; symbol < into.Symbols; symbol++)
        {
            var returns = ReturnWindow.Column(bars, symbol, Bars);
            if (!FillMissing(returns))
            {
                into.Clear(symbol);
                continue;
            }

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

    // A missing return is no zero return: the symbol's observed ones stand in, each in turn.
    private static bool FillMissing(double[] returns)
    {
        var observed = Array.FindAll(returns, double.IsFinite);
        if (observed.Length < EwmaCovariance.MinimumReturns)
        {
            return false;
        }

        for (int bar = 0, used = 0; bar < returns.Length; bar++)
        {
            returns[bar] = double.IsNaN(returns[bar]) ? observed[used++ % observed.Length] : returns[bar];
        }

        return true;
    }
}
