using CsCheck;
using MathNet.Numerics;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Innovations;

/// <summary>Every family of <see cref="Innovation.All"/> comes under these tests by itself.</summary>
public class DistributionTests
{
    private static readonly Piecewise Tailed = new(-1.1, 1, 0.05, 0.6, new(5, 8), new(3, 6));
    private static readonly Confidence Level = Confidence.Of(0.99);

    public static TheoryData<string> Families => [.. Innovation.All.Select(family => Names.Of(family.Kind))];

    public static TheoryData<string> Distributions => [.. Families, "piecewise"];

    [Fact]
    public void Each_kind_but_the_two_stage_one_has_one_family() =>
        Assert.Equal(Enum.GetValues<InnovationKind>().Except([InnovationKind.Evt]), Innovation.All.Select(family => family.Kind));

    [Theory, MemberData(nameof(Families))]
    public void A_shock_has_mean_0_and_variance_1(string name) => ForAny(name, shock =>
    {
        Assert.Equal(0, shock.Mean, 1e-12);
        Assert.Equal(1, shock.Variance, 1e-12);
    });

    [Theory, MemberData(nameof(Distributions))]
    public void The_moments_are_integrals_of_the_density(string name) => ForAny(name, shock =>
    {
        Assert.Equal(1, Integral(shock, _ => 1, 1), 1e-6);
        Assert.Equal(shock.Mean, Integral(shock, x => x, 1), 1e-5);
        Assert.Equal(shock.Variance, Integral(shock, x => (x - shock.Mean) * (x - shock.Mean), 1), 1e-3);
    });

    [Theory, MemberData(nameof(Distributions))]
    public void The_cdf_and_the_partial_mean_are_integrals_of_the_density(string name) => ForAny(name, shock => Assert.All([0.01, 0.3, 0.7, 0.99], p =>
    {
        Assert.Equal(p, Integral(shock, _ => 1, p), 1e-6);
        Assert.Equal(shock.PartialMean(shock.Quantile(p)), Integral(shock, x => x, p), 1e-5);
    }));

    [Theory, MemberData(nameof(Distributions))]
    public void The_probability_transform_and_its_inverse_round_trip(string name) =>
        ForAny(name, shock => Assert.All([1e-9, 1e-3, 0.1, 0.45, 0.5, 0.9, 0.9999], p => Assert.Equal(1, shock.Cdf(shock.Quantile(p)) / p, 1e-9)));

    [Theory, MemberData(nameof(Distributions))]
    public void The_table_moves_VaR_and_ES_by_less_than_a_thousandth(string name) => ForAny(name, shock =>
    {
        const int Count = 20_000;
        var scores = Enumerable.Range(0, Count).Select(rank => (float)Normal.Quantile(0.05 * (rank + 0.5) / Count)).ToArray();
        var shocks = new float[Count];
        new ShockTable(shock).Map(scores, shocks);
        Assert.All([Count / 5, Count / 2, Count], tail =>
        {
            Assert.Equal(1, shocks[tail - 1] / shock.Quantile(Normal.Cdf(scores[tail - 1])), 1e-3);
            Assert.Equal(1, shocks[..tail].Average() / (shock.PartialMean(shock.Quantile(0.05 * tail / Count)) / (0.05 * tail / Count)), 1e-3);
        });
    }, times: 5);

    [Theory, MemberData(nameof(Distributions))]
    public void Simulated_and_closed_form_risk_agree_in_the_tails_and_the_middle(string name) => ForAny(name, shock =>
    {
        Confidence[] levels = [Level, Confidence.Of(0.7)];
        Assert.All(levels.Zip(SeriesRisk.Simulate(shock, levels, new(1))), simulated =>
        {
            var exact = SeriesRisk.Of(shock, simulated.First);
            Assert.Equal(1, simulated.Second.Var / exact.Var, 0.02);
            Assert.Equal(1, simulated.Second.Es / exact.Es, 0.02);
            Assert.Equal(1, simulated.Second.Upside / exact.Upside, 0.02);
        });
    }, times: 1);

    [Fact]
    public void Normal_ES_is_divided_by_the_tail_probability() => Assert.Equal(2.665214, SeriesRisk.Of(NormalInnovation.Standard, Level).Es, 1e-6);

    [Fact]
    public void The_unit_variance_factor_of_a_t_is_applied_once() =>
        Assert.Equal(3.364930 * Math.Sqrt(3.0 / 5), SeriesRisk.Of(new StudentInnovation().At([5]), Level).Var, 1e-6);

    [Fact]
    public void A_t_with_one_degree_of_freedom_has_a_VaR_but_no_ES() =>
        Assert.Equal((31.8205, double.PositiveInfinity), SeriesRisk.Of(new StudentDistribution(1), Level) is var risk ? (Math.Round(risk.Var, 4), risk.Es) : default);

    [Fact]
    public void The_quick_quantile_keeps_its_promise_down_to_two_degrees_of_freedom() => Gen.Select(Gen.Double[-8, 5], Gen.Double[-5.2, 5.2]).ForAll(
        (logExcess, score) => Assert.True(new StudentDistribution(2 + Math.Exp(logExcess)) is var t && t.Quantile(Normal.Cdf(score)) is var exact
            && Math.Abs(t.QuickQuantile(Normal.Cdf(score)) - exact) < 2e-3 * Math.Max(1, Math.Abs(exact))),
        cases: 2000);

    [Fact]
    public void The_quantile_of_a_mixture_is_the_root_of_its_cdf_at_any_scale() => Assert.All([1e-7, 1, 1e4], scale =>
    {
        var mixture = new Mixture([NormalInnovation.Standard.Shifted(0, new(scale)), NormalInnovation.Standard.Shifted(0, new(3 * scale))]);
        Assert.Equal(-3, mixture.Quantile((Normal.Cdf(-3) + Normal.Cdf(-1)) / 2) / scale, 1e-8);
    });

    [Fact]
    public void The_skewed_t_is_that_of_fGarch() => Assert.All(SharedSeries.Reference("garch-mle.json")["skew_t"]!["values"]!.AsArray(), values =>
    {
        var shock = new SkewStudentInnovation().At([(double)values!["nu"]!, (double)values["xi"]!]);
        IEnumerable<(double At, double Value)> Pairs(string at, string of) =>
            values[at]!.AsArray().GetValues<double>().Zip(values[of]!.AsArray().GetValues<double>());
        Assert.All(Pairs("p", "quantile"), pair => Assert.Equal(pair.Value, shock.Quantile(pair.At), 1e-8));
        Assert.All(Pairs("x", "cdf"), pair => Assert.Equal(pair.Value, shock.Cdf(pair.At), 1e-10));
        Assert.All(Pairs("x", "pdf"), pair => Assert.Equal(pair.Value, Math.Exp(shock.LogPdf(pair.At)), 1e-10));
    });

    /// <summary>With each shape parameter within 0.7 of its first guess, on its free scale.</summary>
    private static void ForAny(string name, Action<Distribution> check, int times = 10)
    {
        var (family, random) = (Innovation.All.FirstOrDefault(known => Names.Of(known.Kind) == name), new Numerics.Sampling.Rng(7));
        for (var time = 0; time < (family is null ? 1 : times); time++)
        {
            check(family?.At(
                Array.ConvertAll(family.Shape, shape => shape.Constrain(shape.Free(shape.Start) + 1.4 * random.NextDouble() - 0.7, out _, out _))) ?? Tailed);
        }
    }

    /// <summary>Up to a quantile, in stretches that end where a density may jump or have a corner.</summary>
    private static double Integral(Distribution shock, Func<double, double> function, double upTo)
    {
        double[] tail = [1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 0.01];
        double[] ends = [.. tail, .. Enumerable.Range(1, 19).Select(step => step / 20.0), .. tail.Reverse().Select(p => 1 - p)];
        ends = [.. ends.Where(p => p < upTo).Append(Math.Min(upTo, ends[^1])).Select(shock.Quantile)];
        return ends.Zip(ends[1..], (from, to) => Integrate.GaussLegendre(x => function(x) * Math.Exp(shock.LogPdf(x)), from, to, 64)).Sum();
    }
}
