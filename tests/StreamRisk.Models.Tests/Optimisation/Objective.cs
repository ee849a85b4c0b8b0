using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Tests.Optimisation;

internal sealed class Objective(Func<double[], (double Value, double[] Gradient)> function) : IObjective
{
    public static void AssertGradientMatchesDifferences(IObjective objective, double[] point)
    {
        const double Step = 1e-5;
        double[] gradient = new double[point.Length], unused = new double[point.Length];
        objective.Evaluate(point, gradient);
        for (var i = 0; i < point.Length; i++)
        {
            double[] above = [.. point], below = [.. point];
            (above[i], below[i]) = (point[i] + Step, point[i] - Step);
            Assert.Equal(
                (objective.Evaluate(above, unused) - objective.Evaluate(below, unused)) / (2 * Step), gradient[i], 1e-5 * (1 + gradient.Max(Math.Abs)));
        }
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var result = function(point.ToArray());
        result.Gradient.CopyTo(gradient);
        return result.Value;
    }
}
