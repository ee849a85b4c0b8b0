using static System.FormattableString;

namespace StreamRisk.Configuration.Stresses;

/// <summary>A part of the past, from the close of one date to the close of a later one.</summary>
internal readonly record struct Stretch(DateOnly From, DateOnly To)
{
    public override string ToString() => Invariant($"{From:yyyy-MM-dd} to {To:yyyy-MM-dd}");
}
