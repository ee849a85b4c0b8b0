using StreamRisk.Monitor.Boards;
using static StreamRisk.Monitor.Metrics.MonitorMetrics;

namespace StreamRisk.Monitor.Metrics;

/// <summary>The backtest of the model and of each challenger over the trailing window.</summary>
internal sealed class BacktestGauges(GaugeSweep gauges)
{
    private static readonly string[] Labels = ["universe", "book", "model", "horizon", "confidence"];

    private static readonly (string Name, string Help, Func<SeriesStatistics, double?> Value)[] Figures =
    [
        ("bars", "Scored periods in the window.", series => series.Statistics.Bars),
        ("breaches", "Periods that lost more than their VaR.", series => series.Statistics.Breaches),
        ("breach_ratio", "Breaches over scored periods.", series => series.Statistics.BreachRate),
        ("pinball_loss", "Mean pinball loss of the VaR.", series => series.Statistics.Pinball),
        ("fissler_ziegel_loss", "Mean Fissler-Ziegel loss of VaR and ES.", series => series.Statistics.FisslerZiegel),
        ("es_ratio", "Mean loss on breaches over their mean ES.", series => series.Statistics.EsRatio.Value),
        ("basel_zone", "Basel traffic light: 0 green, 1 yellow, 2 red.", series => (int)series.Statistics.Zone),
        ("acerbi_szekely", "Acerbi and Szekely's Z2. Below 0, ES is too small.", series => series.Statistics.AcerbiSzekely.Z2?.Statistic),
        ("diebold_mariano", "Diebold-Mariano on pinball loss. Above 0, the challenger loses to the model.", series => series.AgainstModel?.Statistic),
        ("scale_ratio", "The model's median VaR over that of the challenger hs.", series => series.ScaleRatio),
    ];

    private readonly GaugeSweep.Setter[] figures = [.. Figures.Select(figure => gauges.Define($"backtest_{figure.Name}", figure.Help, Labels))];
    private readonly GaugeSweep.Setter pValue = gauges.Define("backtest_p_value", "The p-value of a test of the breaches.", [.. Labels, "test"]);

    public void Write(IEnumerable<SeriesStatistics> all)
    {
        foreach (var series in all)
        {
            string[] labels = [series.Universe, series.Book, series.Model, Label(series.Horizon), Label(series.Confidence)];
            foreach (var (set, figure) in figures.Zip(Figures))
            {
                set(figure.Value(series), labels);
            }

            pValue(series.Statistics.Kupiec.PValue, [.. labels, "kupiec"]);
            pValue(series.Statistics.Independence.PValue, [.. labels, "independence"]);
            pValue(series.Statistics.ConditionalCoverage.PValue, [.. labels, "conditional-coverage"]);
            pValue(series.Statistics.DynamicQuantile?.PValue, [.. labels, "dynamic-quantile"]);
        }
    }
}
