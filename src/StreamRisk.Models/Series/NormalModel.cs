using MathNet.Numerics;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Gibbs;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Innovations;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Series;

/// <summary>Independent normal returns.</summary>
internal sealed class NormalModel : SeriesModel
{
    public override string Name => "normal";

    public override Parameter[] Parameters =>
        [new("mu", new Prior.Gauss(0, 100), Start: 0), new("precision", new Prior.Gamma(0.01, 0.01), Start: 1, Lower: 0)];

    public override string[] Reported => ["mu", "sigma"];

    public override FitMethod[] Samplers => [FitMethod.Gibbs, FitMethod.Nuts];

    public static IObjective Likelihood(double[] values) =>
        new NormalLikelihood(values.Length, Moments.Mean(values), Moments.Variance(values) * (values.Length - 1));

    public override string? Refusal(FitOptions options) =>
        options.Method == FitMethod.Gibbs && !NormalGibbs.IsConjugate(options.WithPriors(Parameters))
            ? "Gibbs sampling needs a normal prior on mu and a gamma prior on precision, while NUTS takes any"
            : null;

    public override SeriesFit Fit(double[] values, FitOptions options) => new(
        this,
        [options.Method == FitMethod.Gibbs
            ? NormalGibbs.Sample(values, options.WithPriors(Parameters), options.Chains)
            : options.Run(Parameters, () => Likelihood(values))],
        []);

    public override Process At(ReadOnlySpan<double> point) => new(NormalInnovation.Standard.Shifted(point[0], new Scale(1 / Math.Sqrt(point[1]))));

    public override double[] Report(ReadOnlySpan<double> point, Standardiser units) => [units.Mean + units.Sd * point[0], units.Sd / Math.Sqrt(point[1])];

    public override (double Offset, double Factor) UnitOf(string parameter, Standardiser units) =>
        parameter == "mu" ? (units.Mean, units.Sd) : (0, 1 / (units.Sd * units.Sd));

    private sealed class NormalLikelihood(int count, double average, double squares) : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double gap = average - point[0], precision = point[1], total = squares + count * gap * gap;
            (gradient[0], gradient[1]) = (count * precision * gap, (count / precision - total) / 2);
            return count * (Math.Log(precision) / 2 - Constants.LogSqrt2Pi) - precision * total / 2;
        }
    }
}
