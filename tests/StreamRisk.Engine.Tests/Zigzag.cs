using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Tests;

/// <summary>A price that rises and falls by turns, always by one standard deviation of the time that has passed. Its volatility is known exactly.</summary>
internal sealed class Zigzag(double volatility = Zigzag.Usual)
{
    public const double Usual = 0.01;

    private const double Money = 1_000_000;
    private const double Normal99 = 2.326348;
    private int direction = -1;

    /// <summary>It finds that volatility exactly, and its scenarios are enough for a 99% VaR within 1%.</summary>
    public static ModelSpec Model { get; } = new() { Kind = ModelKind.Ewma };

    public double Price { get; private set; } = 100;

    /// <summary>A book of a million in each of these symbols.</summary>
    public static BookSettings Holding(string book, params string[] symbols) => new(book, symbols.ToDictionary(symbol => symbol, _ => Money)) { Rebalanced = true };

    /// <summary>Holds a linear 99% VaR to that of a million with so many bars' variance, within the error of the scenarios.</summary>
    public static void AssertRiskOf(double bars, double var) => Assert.Equal(Math.Sqrt(bars), var / (Normal99 * Usual * Money), 0.01 * Math.Sqrt(bars));

    public double Next(int bars = 1)
    {
        direction = -direction;
        return Price *= Math.Exp(direction * volatility * Math.Sqrt(bars));
    }
}
