using CsCheck;
using StreamRisk.Models.Copulas;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Copulas;

/// <summary>What each family must do in each rotation. Its parameters here are its own fit to a weak and to a strong dependence.</summary>
public class FamilyTests
{
    private static readonly float[][] Points = Sobol.NormalScores(2, 4096, seed: 1);
    private static readonly float[] Grid = [-3.5f, -2, -0.7f, 0, 0.4f, 1.5f, 3.5f];

    public static TheoryData<string, int, double> Members => new(
        from family in Family.All
        from rotation in family.Rotates ? new[] { 0, 90, 180, 270 } : [0]
        from strength in new[] { 0.25, 0.93 }
        select (family.Name, rotation, rotation is 90 or 270 || (!family.Rotates && strength < 0.5) ? -strength : strength));

    [Theory, MemberData(nameof(Members))]
    public void The_inverse_undoes_the_h_function(string family, int rotation, double rho)
    {
        var copula = Member(family, rotation, rho).Create();
        Gen.Select(Gen.Enum<Side>(), Gen.Float[-4.5f, 4.5f], Gen.Float[-4.5f, 4.5f]).ForAll(
            (side, w, given) =>
            {
                float[] x = [w];
                copula.HInverse(side, x, [given], x);
                copula.H(side, x, [given], x);
                Assert.Equal(w, x[0], 5e-4);
            },
            cases: 300);
    }

    [Theory, MemberData(nameof(Members))]
    public void The_h_function_is_the_integral_of_the_density(string family, int rotation, double rho)
    {
        const float Step = 1f / 512;
        var copula = Member(family, rotation, rho).Create();
        var xs = Enumerable.Range(-7 * 512, 14 * 512).Select(i => (i + 0.5f) * Step).ToArray();
        Assert.All(Grid, given =>
        {
            float[] logs = new float[xs.Length], h = new float[Grid.Length];
            copula.LogDensity(xs, [.. xs.Select(_ => given)], logs);
            copula.H(Side.First, Grid, [.. Grid.Select(_ => given)], h);
            Assert.All(Grid.Zip(h), point => Assert.Equal(
                xs.Zip(logs, (x, log) => Math.Clamp((point.First - x) / Step + 0.5, 0, 1) * Math.Exp(log) * Normal.Pdf(x) * Step).Sum(),
                Normal.Cdf(point.Second), 2e-4));
        });
    }

    [Theory, MemberData(nameof(Members))]
    public void Draws_have_the_stated_tau(string family, int rotation, double rho)
    {
        var copula = Member(family, rotation, rho).Create();
        Assert.Equal(copula.Tau, new Ranking(Draw(copula)).Tau(new Ranking(Points[1])), 0.003);
    }

    [Theory, MemberData(nameof(Members))]
    public void Bic_finds_the_copula_that_made_the_draws(string family, int rotation, double rho)
    {
        var truth = Member(family, rotation, rho);
        var found = FittedEdge.Select(Draw(truth.Create()), Points[1], keepWeak: false, gas: false).Copula;
        Assert.Equal((truth.Family, truth.Rotation), (found.Family, found.Rotation));
        Assert.All(truth.Parameters.Zip(found.Parameters), pair => Assert.Equal(1, pair.Second / pair.First, 0.04));
    }

    [Theory, MemberData(nameof(Members))]
    public void Everything_is_finite_in_the_far_corners(string family, int rotation, double rho)
    {
        var copula = Member(family, rotation, Math.CopySign(Math.Abs(rho) > 0.5 ? 1 : 0.001, rho)).Create();
        float[] corners = [-1000, -NormalKernel.Limit, -1e-6f, 0, 5, NormalKernel.Limit, 1000];
        float[] x = [.. corners.SelectMany(_ => corners)], y = [.. corners.SelectMany(z => corners.Select(_ => z))];
        var results = Scores.Rows(3, x.Length);
        copula.LogDensity(x, y, results[0]);
        copula.H(Side.First, x, y, results[1]);
        copula.HInverse(Side.First, x, y, results[2]);
        Assert.All(results, row => Assert.All(row, value => Assert.True(float.IsFinite(value))));
    }

    private static PairSpec Member(string family, int rotation, double rho) =>
        new(family, rotation, Family.Named(family).Estimate(Draw(new PairSpec("student", 0, [rho, 4]).Create()), Points[1], rotation));

    private static float[] Draw(PairCopula copula)
    {
        var first = new float[Points[0].Length];
        copula.HInverse(Side.First, Points[0], Points[1], first);
        return first;
    }
}
