using System.Globalization;

namespace StreamRisk.Models.Risk;

/// <summary>A confidence level such as 0.99: never its tail, 0.01, nor a percentage.</summary>
internal readonly record struct Confidence
{
    private Confidence(double level) => (Level, Tail) = (level, (double)(1 - (decimal)level));

    public static IReadOnlyList<Confidence> Defaults { get; } = [Of(0.95), Of(0.975), Of(0.99)];

    public double Level { get; }

    /// <summary>1 − level, taken in decimal so that 0.99 gives exactly the double 0.01.</summary>
    public double Tail { get; }

    public static bool IsValid(double level) => level is > 0.5 and < 1;

    public static Confidence Of(double level) =>
        IsValid(level) ? new(level) : throw new ArgumentOutOfRangeException(nameof(level), level, "A confidence lies between 0.5 and 1, such as 0.99.");

    public override string ToString() => Level.ToString(CultureInfo.InvariantCulture);
}
