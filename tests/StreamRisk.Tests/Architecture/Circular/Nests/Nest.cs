using StreamRisk.Tests.Architecture.Circular.Eggs;

namespace StreamRisk.Tests.Architecture.Circular.Nests;

/// <summary>Names the next folder only as a type argument in a body.</summary>
internal static class Nest
{
    public static bool IsFull() => Enumerable.Empty<Egg>().Any();
}
