using StreamRisk.Tests.Architecture.Circular.Hens;

namespace StreamRisk.Tests.Architecture.Circular.Eggs;

/// <summary>Names the next folder only deep in a signature.</summary>
internal sealed class Egg
{
    public static List<Hen[]>? Hatch() => null;
}
