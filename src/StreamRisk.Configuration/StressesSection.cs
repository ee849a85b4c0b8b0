using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>The standing stress tests of a universe.</summary>
internal static class StressesSection
{
    public static StressTest Stress(Setting setting, HashSet<string> symbols, UniverseSettings universe)
    {
        var bare = setting.Entries().Exists(entry => symbols.Contains(entry.Name));
        var stress = bare ? null : setting.Section("shocks", "conditional");
        var shocks = (stress?.Required("shocks", "{ SPY: -5% }") ?? setting).Entries().ToDictionary(
            shock => Symbols.Among(symbols, shock, shock.Name),
            shock => Shock(shock, universe.Of(shock.Name).Moves));
        return shocks.Count > 0
            ? new(setting.Name, shocks, stress?["conditional"]?.Flag() ?? false)
            : throw setting.Error("there must be at least one shock.");
    }

    private static double Shock(Setting setting, Movement moves)
    {
        // Without a percent sign, 5 or -5 is more likely a slip than a shock of 500%.
        var size = setting.Fraction();
        var isClear = size is >= -1 and < 1 || setting.Word().EndsWith('%');
        return isClear && (size > -1 || moves == Movement.Absolute)
            ? size
            : throw setting.Error(
                $"{setting.Shown} is not a shock. Write a fall of 5% as -5% or -0.05; a price cannot fall by 100% unless it has moves: absolute.");
    }
}
