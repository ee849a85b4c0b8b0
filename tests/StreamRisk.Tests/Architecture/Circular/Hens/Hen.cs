using StreamRisk.Tests.Architecture.Circular.Nests;

namespace StreamRisk.Tests.Architecture.Circular.Hens;

/// <summary>Names the next folder only by a call in a lambda.</summary>
internal sealed class Hen
{
    public static Func<bool> Brood() => () => Nest.IsFull();
}
