namespace StreamRisk.Models.Copulas;

/// <summary>One of the two variables of a pair copula.</summary>
internal enum Side { First, Second }

internal static class Sides
{
    public static Side Opposite(this Side side) => side == Side.First ? Side.Second : Side.First;
}
