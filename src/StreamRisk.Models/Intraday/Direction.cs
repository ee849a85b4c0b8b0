namespace StreamRisk.Models.Intraday;

/// <summary>Which way a symbol has lately moved. Time is in days of variance.</summary>
/// <param name="Day">The sum of its moves, in which the older fade within about a day.</param>
/// <param name="Hours">The same, within about two hours.</param>
/// <param name="Signed">The mean of its squared sizes, each with the sign of its move.</param>
internal readonly record struct Direction(double Day, double Hours, FadingMean Signed, FadingMean Squares)
{
    private const double DayHalfLife = 1, HoursHalfLife = 0.28, SquaresHalfLife = 2.9;

    /// <summary>From −1 to 1: the variance of its falls less that of its rises, over both (Patton and Sheppard, 2015). 0 for the time not seen.</summary>
    public double Downside => Squares.Sum > 0 ? -Signed.Sum / Squares.Sum * Squares.Weight : 0;

    public Direction Then(double move, double signedSize, double time) => new(
        Day * double.Exp2(-time / DayHalfLife) + move,
        Hours * double.Exp2(-time / HoursHalfLife) + move,
        Signed.With(signedSize * Math.Abs(signedSize), time / SquaresHalfLife),
        Squares.With(signedSize * signedSize, time / SquaresHalfLife));

    public Direction Faded(double time) => new(
        Day * double.Exp2(-time / DayHalfLife), Hours * double.Exp2(-time / HoursHalfLife), Signed.Faded(time / SquaresHalfLife), Squares.Faded(time / SquaresHalfLife));
}
