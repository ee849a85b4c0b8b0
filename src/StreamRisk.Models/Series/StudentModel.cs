using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Gibbs;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Innovations;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Series;

/// <summary>Independent t returns. σ is the scale, not the standard deviation, and ν may be so small that neither a variance nor a mean exists.</summary>
internal sealed class StudentModel : SeriesModel
{
    public override string Name => "student-t";

    public override Parameter[] Parameters =>
    [
        new("mu", new Prior.Gauss(0, 100), Start: 0),
        new("sigma2", new Prior.InverseGamma(0.01, 0.01), Start: 0.6, Lower: 0),
        new("nu", new Prior.Gamma(1, 1.0 / 30), Start: 5, Lower: 0) { Floor = 0.2, Ceiling = 500 },
    ];

    public override string[] Reported => ["mu", "sigma", "nu"];

    public override FitMethod[] Samplers => [FitMethod.Nuts, FitMethod.Gibbs];

    public static IObjective Likelihood(LaneSeries series) => new StudentLikelihood(series);

    public override string? Refusal(FitOptions options) =>
        options.Method == FitMethod.Gibbs && !StudentGibbs.IsConjugate(options.WithPriors(Parameters))
            ? "Gibbs sampling needs an inverse-gamma prior on sigma2, while NUTS takes any"
            : null;

    public override SeriesFit Fit(double[] values, FitOptions options)
    {
        // With tails near a Cauchy's the standard deviation dwarfs the scale, and a prior in units of it would not be vague. The quartiles give a fair unit.
        var (series, parameters, ranked) = (new LaneSeries(values), Parameters, new Ranked(values));
        var square = Math.Pow(ranked.NormalSd, 2) is > 0 and var robust ? robust : 1;
        parameters[1] =
            parameters[1] with { Prior = parameters[1].Prior.Standardised(0, 1 / square)!, Start = parameters[1].Start * square, Floor = 1e-6 * square };
        var estimate = options.Method == FitMethod.Gibbs
            ? StudentGibbs.Sample(values, options.WithPriors(parameters), () => Likelihood(series), options.Chains)
            : options.Run(parameters, () => Likelihood(series));
        return new(this, [estimate], []);
    }

    public override Process At(ReadOnlySpan<double> point) => new(new StudentDistribution(point[2]).Shifted(point[0], new Scale(Math.Sqrt(point[1]))));

    public override double[] Report(ReadOnlySpan<double> point, Standardiser units) =>
        [units.Mean + units.Sd * point[0], units.Sd * Math.Sqrt(point[1]), point[2]];

    public override (double Offset, double Factor) UnitOf(string parameter, Standardiser units) => parameter switch
    {
        "mu" => (units.Mean, units.Sd),
        "sigma2" => (0, units.Sd * units.Sd),
        _ => (0, 1),
    };

    private sealed class StudentLikelihood(LaneSeries series) : IObjective
    {
        private readonly Vector512<double>[] scores = new Vector512<double>[series.Steps];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            var kernel = new StudentKernel { Gain = 1, Offset = -point[0], Xi = 1, Spread = point[1] * point[2], Nu = point[2] };
            var value = kernel.LogLikelihood(series, series.Values, scores, out var slopes);
            (gradient[0], gradient[1], gradient[2]) = (-slopes.Offset, slopes.Spread * point[2], slopes.Nu + slopes.Spread * point[1]);
            return value;
        }
    }
}
