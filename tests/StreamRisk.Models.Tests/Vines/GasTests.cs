using System.Text.Json;
using CsCheck;
using MathNet.Numerics.Distributions;
using StreamRisk.Models.Copulas;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;
using Normal = StreamRisk.Numerics.Distributions.Normal;
using StudentT = StreamRisk.Numerics.Distributions.StudentT;

namespace StreamRisk.Models.Tests.Vines;

public class GasTests(ITestOutputHelper output)
{
    private static readonly Gen<float> Score = Gen.Float[-2.5f, 2.5f];

    [Theory]
    [InlineData(null)]
    [InlineData(5.0)]
    public void The_score_is_the_slope_of_the_log_density(double? nu) => Gen.Select(Gen.Double[-1.5, 1.5], Score, Score).ForAll(
        (theta, a, b) =>
        {
            var slope = (LogDensity(theta + 0.01) - LogDensity(theta - 0.01)) / 0.02;
            Assert.Equal(slope, new Gas(0, 0, 0, nu).Score(Math.Tanh(theta), Value(a), Value(b)), 2e-3 * (1 + Math.Abs(slope)));

            double Value(float score) => nu is { } degrees ? StudentT.Quantile(Normal.Cdf(score), degrees) : score;

            double LogDensity(double at) => new PairSpec(nu is null ? "gaussian" : "student", 0, [Math.Tanh(at), nu ?? 0]).Create().LogLikelihood([a], [b]);
        });

    [Theory]
    [InlineData(1e6)]
    [InlineData(5)]
    public void A_known_path_of_correlation_is_followed_out_of_sample(double nu)
    {
        var path = Enumerable.Range(0, 4000).Select(t => 0.4 + 0.45 * Math.Sin(2 * Math.PI * t / 500)).ToArray();
        var rng = new Rng(1);
        var bars = Array.ConvertAll(path, rho => Bar(2, rho, nu, rng));
        var vine = Markets.Fit(BySymbol(bars[..2000]), gas: true);
        var errors = Enumerable.Range(2000, 2000).Select(t =>
        {
            var error = Edge(vine).Parameters["rho"] - path[t];
            vine.Advance(bars[t]);
            return error * error;
        }).ToList();

        // A constant correlation misses by 0.32.
        output.WriteLine($"Root mean square error {Math.Sqrt(errors.Average()):0.000}");
        Assert.InRange(Math.Sqrt(errors.Average()), 0, 0.17);
    }

    [Fact]
    public void The_coefficients_of_a_gas_process_are_recovered()
    {
        var (truth, rng, theta) = (new Gas(0.03 * 0.6, 0.05, 0.97, 6), new Rng(1), 0.6);
        var bars = Enumerable.Range(0, 12_000).Select(_ =>
        {
            var bar = Bar(2, Math.Tanh(theta), 6, rng);
            theta = truth.Next(theta, truth.Score(Math.Tanh(theta), StudentT.Quantile(bar[0], 6), StudentT.Quantile(bar[1], 6)));
            return bar;
        }).ToArray();
        var edge = Edge(Markets.Fit(BySymbol(bars), gas: true));
        Assert.Equal(0.05, edge.Gas!.A, 0.012);
        Assert.Equal(0.97, edge.Gas.B, 0.011);
        Assert.Equal(Math.Tanh(0.6), edge.Gas.LongRunRho, 0.04);
        Assert.Equal(6, edge.Parameters["nu"], 1.0);
        Assert.Equal(Math.Tanh(theta), edge.Parameters["rho"], 0.05);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(20)]
    public void Draws_follow_a_change_of_regime(int symbols)
    {
        var (vine, rng) = (RegimeVine(symbols), new Rng(2));
        var (points, rows) = (new ScenarioPoints(symbols, 4096, seed: 1), Scores.Rows(symbols, 4096));
        Assert.InRange(CorrelationAfter(0.8) - CorrelationAfter(0.15), 0.3, 0.8);

        double CorrelationAfter(double rho)
        {
            for (var bar = 0; bar < 150; bar++)
            {
                vine.Advance(Bar(symbols, rho, 8, rng));
            }

            vine.Draw(points, rows);
            return (Math.Pow(Markets.Spread(rows, _ => 1), 2) - symbols) / (symbols * (symbols - 1));
        }
    }

    [Fact]
    public void Without_observations_the_correlation_stands_still()
    {
        var vine = RegimeVine(2);
        var before = Edge(vine).Parameters["rho"];
        for (var bar = 0; bar < 5000; bar++)
        {
            vine.Advance([0.99, double.NaN]);
        }

        Assert.Equal(before, Edge(vine).Parameters["rho"]);
    }

    [Fact]
    public void One_impossible_bar_does_not_reverse_a_strong_correlation()
    {
        var edge = new MovingEdge(0, new Edge(1, new(0, 0), new(1, 1), new("gaussian", 0, [0.99]), new Gas(0.05, 0.05, 0.98, null)), Math.Atanh(0.99));
        edge.Advance([3.7f, -3.7f]);
        Assert.InRange(Math.Tanh(edge.Theta), 0.9, 0.98);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(20)]
    public void A_restored_vine_goes_on_bit_for_bit(int symbols)
    {
        var (vine, rng) = (RegimeVine(symbols), new Rng(2));
        vine.Advance(Bar(symbols, 0.5, 8, rng));
        var restored = Vine.Restore(JsonSerializer.Deserialize<VineState>(JsonSerializer.Serialize(vine.Save()))!);
        var bar = Bar(symbols, 0.5, 8, rng);
        bar[1] = double.NaN;
        vine.Advance(bar);
        restored.Advance(bar);
        Assert.Equal(Markets.Draw(vine, 1000), Markets.Draw(restored, 1000));
    }

    [Fact]
    public void A_static_vine_does_not_move()
    {
        var vine = Markets.Fit(Markets.Factor(3, 300, seed: 1), VineStructure.RVine);
        var before = Markets.Draw(vine, 256);
        vine.Advance([0.01, 0.99, 0.5]);
        Assert.Equal(before, Markets.Draw(vine, 256));
    }

    private static Vine RegimeVine(int symbols)
    {
        var rng = new Rng(1);
        return Markets.Fit(BySymbol([.. Enumerable.Range(0, 1000).Select(t => Bar(symbols, t / 125 % 2 == 0 ? 0.15 : 0.8, 8, rng))]), gas: true);
    }

    /// <summary>Uniforms of a t copula in which each pair has the same correlation.</summary>
    private static double[] Bar(int symbols, double rho, double nu, Rng rng)
    {
        var scale = Math.Sqrt(nu / Gamma.Sample(rng, nu / 2, 0.5));
        var noise = Markets.Noise(1, symbols, rng)[0];
        var mean = noise.Average();
        return Array.ConvertAll(noise, e => StudentT.Cdf(scale * (Math.Sqrt(1 - rho) * (e - mean) + Math.Sqrt(1 + (symbols - 1) * rho) * mean), nu));
    }

    private static double[][] BySymbol(double[][] bars) => [.. bars[0].Select((_, symbol) => Array.ConvertAll(bars, bar => bar[symbol]))];

    private static EdgeCard Edge(Vine vine) => Markets.Card(vine).Trees[0].Edges[0];
}
