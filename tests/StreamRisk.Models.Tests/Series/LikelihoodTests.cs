using CsCheck;
using MathNet.Numerics;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Series;
using StreamRisk.Models.Tests.Optimisation;
using StreamRisk.Numerics.Optimisation;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Series;

/// <summary>Each SIMD likelihood against its plain twin, at lengths that fill the lanes unevenly or leave some empty.</summary>
public class LikelihoodTests
{
    private static readonly double[] Cuts = [-1.1, 1];

    public static TheoryData<string, bool> Models =>
        [.. SeriesModel.All.Where(model => model.Stages == 1)
            .SelectMany(model => new[] { (model.Name, false), (model.Name, true) }.Take(model.IsConditional ? 2 : 1))];

    [Theory, MemberData(nameof(Models))]
    public void A_model_is_fitted_with_the_density_that_it_forecasts_with(string name, bool unrestricted) =>
        ForAny(name, unrestricted, (model, likelihood, values, free) =>
    {
        double[] point = [.. model.Parameters.Select((parameter, i) => parameter.Constrain(free[i], out _, out _))];
        var process = model.At([.. point, .. Cuts]);
        var plain = values.Zip(process.Variances(values), process.LogPdf).Sum();
        Assert.Equal(plain, likelihood.Evaluate(point, new double[point.Length]), 1e-10 * Math.Abs(plain));
    });

    [Theory, MemberData(nameof(Models))]
    public void The_gradient_matches_finite_differences(string name, bool unrestricted) => ForAny(name, unrestricted, (model, likelihood, _, free) =>
        Objective.AssertGradientMatchesDifferences(new Posterior(model.Parameters, likelihood, withPriors: !unrestricted), free));

    [Fact]
    public void The_constant_of_the_t_is_that_of_the_gamma_function() => Gen.Double[0.05, 200].ForAll(
        nu =>
        {
            Assert.Equal(SpecialFunctions.GammaLn((nu + 1) / 2) - SpecialFunctions.GammaLn(nu / 2), StudentKernel.LogGammaRatio(nu, out var slope), 1e-11);
            Assert.Equal((SpecialFunctions.DiGamma((nu + 1) / 2) - SpecialFunctions.DiGamma(nu / 2)) / 2, slope, 1e-11);
        });

    private static void ForAny(string name, bool unrestricted, Action<SeriesModel, IObjective, double[], double[]> check)
    {
        var model = unrestricted ? SeriesModel.Named(name)!.Unrestricted : SeriesModel.Named(name)!;
        var all = Simulated.Prepared(Simulated.Gjr(300, seed: 1).Returns).Values;
        Gen.Select(Gen.Int[9, 300], Gen.Double[-1, 1].Array[model.Parameters.Length]).ForAll(
            (count, offsets) =>
            {
                var values = all[..count];
                var likelihood = model switch
                {
                    GarchModel garch => garch.Likelihood(new(values)),
                    StudentModel => StudentModel.Likelihood(new(values)),
                    NormalModel => NormalModel.Likelihood(values),
                    _ => PiecewiseModel.Likelihood(values, Cuts[0], Cuts[1]),
                };
                check(model, likelihood, values, [.. model.Parameters.Select((parameter, i) => parameter.Free(parameter.Start) + offsets[i])]);
            },
            cases: 40);
    }
}
