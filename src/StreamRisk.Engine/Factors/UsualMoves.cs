using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Factors;

/// <summary>How a factor usually moves in one bar, and so which of its moves to doubt.</summary>
/// <param name="Size">The mean size of its recent moves.</param>
/// <param name="Unchanged">The share of its recent closes that repeated the one before.</param>
internal readonly record struct UsualMoves(double Size, int Count, double Unchanged)
{
    private const int Memory = 60;
    private const int Learning = 20;
    private const double ClippedSizes = 10;
    private const double UnusualSizes = 12;
    private const double LeapSizes = 30;
    private const double UnbelievableSizes = 100;
    private const double LargeShare = 0.35;
    private const double LeapShare = 0.02;
    private const double LeastUnchanged = 0.02;
    private const double Improbable = 1e-6;

    private static readonly double Fourfold = Math.Log(4);

    private bool IsKnown => Count >= Learning && Size > 0;

    public UsualMoves With(double move, int bars)
    {
        var count = Math.Min(Count + 1, Memory);
        return new(Size + (Math.Abs(move) / Math.Sqrt(bars) - Size) / count, count, Unchanged + ((move == 0 ? 1 : 0) - Unchanged) / count);
    }

    /// <param name="unit">A move of the price's whole size: 1 for log returns.</param>
    public bool IsUnusual(double move, int bars, double unit) => Math.Abs(move) > Math.Max(LargeShare * unit, UnusualSizes * Over(bars));

    /// <inheritdoc cref="IsUnusual"/>
    public bool IsLeap(double move, int bars, double unit) =>
        IsKnown && (IsUnusual(move, bars, unit) || Math.Abs(move) > Math.Max(LeapShare * unit, LeapSizes * Over(bars)));

    public bool IsBeyondBelief(double move, int bars, Movement movement) => movement == Movement.Absolute
        ? IsKnown && Math.Abs(move) > UnbelievableSizes * Over(bars)
        : !(Math.Abs(move) <= Math.Max(Fourfold, UnusualSizes * Over(bars)));

    /// <summary>A crash still raises the risk sharply, and a wrong price does not distort every fit for a whole window.</summary>
    public double Clip(double move, int bars) => Size > 0 ? Math.Clamp(move, -ClippedSizes * Over(bars), ClippedSizes * Over(bars)) : double.NaN;

    /// <summary>Whether a factor that trades would hardly ever repeat its close so many times.</summary>
    public bool IsHalt(int repeats) => IsKnown && Math.Pow(Math.Max(Unchanged, LeastUnchanged), repeats) < Improbable;

    private double Over(int bars) => Size * Math.Sqrt(bars);
}
