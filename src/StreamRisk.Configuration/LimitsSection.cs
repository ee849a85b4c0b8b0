using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration;

internal static class LimitsSection
{
    private static readonly Dictionary<string, Greek> Greeks = Enum.GetValues<Greek>().ToDictionary(greek => greek.ToString().ToLowerInvariant());

    public static Limits Read(Setting setting, PositionNames names)
    {
        var limits = setting.Section(["var", "es", "loss", "dayLoss", .. Greeks.Keys, "underlyings", "warning", "hysteresis"]);
        var usual = new Limits();
        double? Share(string key, double least, double most, string range) => limits[key] is not { } share ? null
            : share.Fraction() is var value && value >= least && value <= most ? value
            : throw share.Error($"{share.Shown} must be a share of the limit, {range}.");
        List<GreekLimit> greeks = [.. OnGreeks(limits), .. (limits["underlyings"]?.Entries() ?? []).SelectMany(underlying => OnUnderlying(underlying, names))];
        return new(limits["var"]?.Positive(), limits["es"]?.Positive(), limits["loss"]?.Positive(), limits["dayLoss"]?.Positive())
        {
            Greeks = greeks.Count > 0 ? greeks : usual.Greeks,
            Warning = Share("warning", 0.01, 1, "from 1% to 100%, such as 0.8") ?? usual.Warning,
            Hysteresis = Share("hysteresis", 0, 0.5, "from 0 to 50%, such as 0.05") ?? usual.Hysteresis,
        };
    }

    private static IEnumerable<GreekLimit> OnGreeks(Section limits) =>
        from greek in Greeks where limits[greek.Key] is not null select new GreekLimit(greek.Value, Size(limits[greek.Key]!));

    private static double Size(Setting setting) =>
        setting.Number() > 0 ? setting.Number() : throw setting.Error($"{setting.Shown} must be above zero. It bounds the size, whatever the sign.");

    private static IEnumerable<GreekLimit> OnUnderlying(Setting setting, PositionNames names)
    {
        if (names.ObjectionAsUnderlying(setting.Name) is { } objection)
        {
            throw setting.Error(objection);
        }

        var limits = setting.Section([.. Greeks.Keys]);
        return names.IsCurve(setting.Name) && (limits["delta"] ?? limits["gamma"] ?? limits["vega"]) is { } idle
            ? throw idle.Error("bonds have none, so this could never be breached. A curve takes dv01 and theta.")
            : OnGreeks(limits).Select(limit => limit with { Underlying = setting.Name });
    }
}
