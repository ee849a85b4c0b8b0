using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Factors;

/// <summary>A run of closes that repeat the one before. The default value is no run.</summary>
/// <param name="UsualBefore">The factor's usual moves before the run.</param>
/// <param name="IsCertain">The run is too long for chance, so its closes count as no price.</param>
internal readonly record struct Halt(int Repeats, UsualMoves UsualBefore, bool IsCertain)
{
    private const int FewestDays = 5;
    private const int FewestFinerBars = 30;

    /// <summary>After one more repeat.</summary>
    public Halt Longer(UsualMoves usual, BarLength length)
    {
        var repeats = Repeats + 1;
        var before = Repeats == 0 ? usual : UsualBefore;
        var isLong = repeats >= (length.IsDaily ? FewestDays : FewestFinerBars) && repeats < RecentCloses.Depth;
        return new(repeats, before, IsCertain || (isLong && before.IsHalt(repeats)));
    }
}
