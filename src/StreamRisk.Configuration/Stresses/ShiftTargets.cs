using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration.Stresses;

/// <summary>What a stress test may add to, and how much.</summary>
internal static class ShiftTargets
{
    public const double BasisPointsInOne = 10_000;
    public const double PointsInOne = 100;

    /// <summary>That of a symbol, and a rate for a curve. Null for any other name.</summary>
    public static FactorKind? KindOf(UniverseSettings universe, string name) =>
        universe.Symbols.Contains(name) ? universe.Of(name).Kind
        : universe.Curves.ContainsKey(name) ? FactorKind.Rate
        : null;

    /// <summary>As a decimal. Anything larger is more likely in the wrong unit than meant.</summary>
    public static double Largest(FactorKind kind) => kind == FactorKind.Rate ? 0.2 : 1;
}
