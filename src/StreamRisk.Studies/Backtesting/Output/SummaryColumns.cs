using StreamRisk.Models.Specification;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>The statistics of a track: the columns of <c>backtest_summary.csv</c>, and in camel case the fields of <c>metrics.json</c>.</summary>
internal static class SummaryColumns
{
    public static IReadOnlyList<(string Name, Func<Track, object?> Value)> All { get; } =
    [
        ("book", track => track.Book),
        ("model", track => track.Model),
        ("confidence", track => track.Confidence.Level),
        ("horizon", track => track.Horizon),
        ("observations", track => track.Statistics.Bars),
        ("breaches", track => track.Statistics.Breaches),
        ("expected_breaches", track => track.Statistics.ExpectedBreaches),
        ("breach_rate", track => track.Statistics.BreachRate),
        ("kupiec_statistic", track => track.Statistics.Kupiec.Statistic),
        ("kupiec_p", track => track.Statistics.Kupiec.PValue),
        ("christoffersen_statistic", track => track.Statistics.Independence.Statistic),
        ("christoffersen_p", track => track.Statistics.Independence.PValue),
        ("conditional_coverage_statistic", track => track.Statistics.ConditionalCoverage.Statistic),
        ("conditional_coverage_p", track => track.Statistics.ConditionalCoverage.PValue),
        ("dynamic_quantile_statistic", track => track.Statistics.DynamicQuantile?.Statistic),
        ("dynamic_quantile_p", track => track.Statistics.DynamicQuantile?.PValue),
        ("traffic_light", track => track.Zone is { } zone ? Names.Of(zone) : null),
        ("traffic_light_last250", track => track.RecentZone is { } zone ? Names.Of(zone) : null),
        ("pinball_loss", track => track.Statistics.Pinball),
        ("fissler_ziegel_loss", track => track.Statistics.FisslerZiegel),
        ("es_ratio", track => track.Statistics.EsRatio.Value),
        ("acerbi_szekely_z1", track => track.Statistics.AcerbiSzekely.Z1),
        ("acerbi_szekely_z2", track => track.Statistics.AcerbiSzekely.Z2?.Statistic),
        ("acerbi_szekely_p", track => track.Statistics.AcerbiSzekely.Z2?.PValue),
        ("stand_in_observations", track => track.StandIns),
    ];

    public static OrderedDictionary<string, object?> Fields(Track track) =>
        new(All.Select(column => KeyValuePair.Create(CamelCase(column.Name), column.Value(track))));

    private static string CamelCase(string name) =>
        string.Concat(name.Split('_').Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));
}
