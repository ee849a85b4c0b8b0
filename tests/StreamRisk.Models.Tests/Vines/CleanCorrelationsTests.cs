using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Vines;

public class CleanCorrelationsTests
{
    [Fact]
    public void A_book_optimised_on_the_window_looks_no_safer_than_it_is()
    {
        var rows = Markets.Factor(120, 300, seed: 1);
        var sample = Correlation.PearsonMatrix(rows);
        var weights = sample.Solve(CreateVector.Dense(120, 1.0));
        var truth = Math.Sqrt(weights * CreateMatrix.Dense(120, 120, Markets.FactorCorrelation) * weights);
        Assert.InRange(Math.Sqrt(weights * sample * weights) / truth, 0.5, 0.7);
        Assert.InRange(Markets.Spread(Markets.Draw(Markets.Fit(rows)), symbol => weights[symbol]) / truth, 0.9, 1.15);
    }

    [Fact]
    public void A_close_pair_among_many_unrelated_symbols_stays_close()
    {
        var rows = Markets.Noise(120, 300, new Rng(1));
        rows[1] = [.. rows[0].Zip(rows[1], (shared, own) => 0.96 * shared + 0.28 * own)];
        Assert.Equal(0.96, CleanCorrelations.Of(Correlation.PearsonMatrix(rows), bars: 300)[0, 1], 0.01);
    }

    [Fact]
    public void With_more_symbols_than_bars_no_book_is_left_without_risk()
    {
        var clean = CleanCorrelations.Of(Correlation.PearsonMatrix(Markets.Noise(120, 60, new Rng(1))), bars: 60);
        Assert.All(clean.Evd(Symmetricity.Symmetric).EigenValues, value => Assert.True(value.Real > 0.4));
    }
}
