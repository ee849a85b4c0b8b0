using MathNet.Numerics.Integration;

namespace StreamRisk.Numerics.Approximation;

/// <summary>Gauss–Legendre in θ for an integral over t = sin²θ from 0 to 1. It suits a function of both √t and √(1 − t).</summary>
internal sealed class SineQuadrature
{
    public SineQuadrature(int points)
    {
        var rule = new GaussLegendreRule(0, Math.PI / 2, points);
        Sines = Array.ConvertAll(rule.Abscissas, Math.Sin);
        Cosines = Array.ConvertAll(rule.Abscissas, Math.Cos);
        Weights = [.. rule.Weights.Zip(rule.Abscissas, (weight, angle) => weight * Math.Sin(2 * angle))];
    }

    /// <summary>√t at each point.</summary>
    public double[] Sines { get; }

    /// <summary>√(1 − t) at each point.</summary>
    public double[] Cosines { get; }

    public double[] Weights { get; }
}
