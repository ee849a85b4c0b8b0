using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Risk;

public class LegSpreadTests
{
    private const int Draws = 41;

    [Fact]
    public void A_draw_moves_the_es_by_its_mean_shift_over_every_scenario_of_the_tail() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 20], Gen.ULong).ForAll((tail, symbols, seed) =>
        {
            var random = new Rng(seed);
            float[] Normals(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)random.NextNormal())];
            var (matrix, all) = (new ScenarioMatrix(symbols, 100 * tail), Enumerable.Range(0, symbols).ToArray());
            foreach (var symbol in all)
            {
                matrix.Rows[symbol] = Normals(matrix.Count);
                matrix.Cover(symbol, new(Knots(0.25), [.. Knots(0.25).Select(_ => Normals(Draws))]));
            }

            var exposures = Array.ConvertAll(all, _ => random.NextNormal());
            var worst = Enumerable.Range(0, matrix.Count).OrderBy(s => all.Sum(i => exposures[i] * matrix.Rows[i][s])).Take(tail).ToArray();
            var shifts = Enumerable.Range(0, Draws)
                .Select(draw => -all.Sum(i => exposures[i] * worst.Average(s => ShiftAt(matrix.Spreads[i]!, draw, matrix.Rows[i][s])))).ToArray();

            var revaluation = new Revaluation(symbols, [Confidence.Of(0.99)]).Loading(matrix);
            var risk = revaluation.Measure(all, exposures).Tails[0];
            Assert.Equal(risk.Es + shifts.QuantileCustom(0.025, QuantileDefinition.R7), risk.EsInterval!.Value.Low, 1e-3);
            Assert.Equal(risk.Es + shifts.QuantileCustom(0.975, QuantileDefinition.R7), risk.EsInterval!.Value.High, 1e-3);
        }, cases: 30);

    // The rate is normal with a standard deviation of 10%, and the draws scale it by 0.99 to 1.03: the central 95% by 0.991 to 1.029.
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, -1, 1)]
    [InlineData(-1, 1, 1)]
    [InlineData(-1, -1, 2)]
    public void A_currencys_var_interval_is_its_var_under_the_outer_draws(int fxSign, double exposure, double stretch)
    {
        var matrix = new ScenarioMatrix(2, 20_000);
        matrix.Rows[1] = [.. Enumerable.Range(0, matrix.Count).Select(s => (float)Normal.InvCDF(0, 0.1, (s + 0.5) / matrix.Count))];
        matrix.Cover(1, new(Knots(0.04), [.. Knots(0.04).Select(knot => Enumerable.Range(-10, Draws).Select(step => knot * step / 1000).ToArray())]));
        var revaluation = new Revaluation(2, [Confidence.Of(0.99)]).Loading(matrix, linear: false, fxSign * stretch);

        double Var(double scale) => exposure * (1 - Math.Exp(-exposure * scale * stretch * Normal.InvCDF(0, 0.1, 0.99)));
        var (low, high) = revaluation.Measure([1], [exposure]).Tails[0].VarInterval!.Value;
        Assert.Equal(1, low / Var(0.991), 0.001);
        Assert.Equal(1, high / Var(1.029), 0.001);
    }

    private static float[] Knots(double gap) => [.. Enumerable.Range(0, DrawSpread.KnotCount).Select(knot => (float)(gap * (knot - 7.5)))];

    private static double ShiftAt(DrawSpread spread, int draw, float logReturn) =>
        Interpolate.Linear(spread.Knots.Select(knot => (double)knot), spread.Shifts.Select(row => (double)row[draw]))
            .Interpolate(Math.Clamp(logReturn, spread.Knots[0], spread.Knots[^1]));
}
