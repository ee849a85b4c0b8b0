using StreamRisk.Inference.Comparison;
using StreamRisk.Models.Series;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Series;

public class SeriesScoresTests
{
    private static readonly FitOptions Options = new(FitMethod.Nuts, new() { Draws = 200 });

    [Fact]
    public void Loo_differences_on_the_SP500_are_those_of_the_loo_package()
    {
        var (values, expected) = (Simulated.Prepared(SharedSeries.Returns("sp500")).Values, SharedSeries.Reference("posteriors.json")["loo"]!["values"]!);
        PredictiveScore Loo(string model) => SeriesScores.LeaveOneOut(SeriesModel.Named(model)!.Fit(values, Options), values, chains: 4).Score;
        var best = Loo("piecewise");

        // Two runs of the reference itself differ by 0.25.
        Assert.Equal((double)expected["piecewise"]!["elpd_loo"]!, best.Elpd, 0.75);
        Assert.Equal((double)expected["piecewise"]!["se"]!, best.StandardError, 0.1);
        Assert.All([("student-t", "rival-t"), ("normal", "rival-normal")], rival =>
        {
            var (difference, error) = Loo(rival.Item1).Minus(best);
            Assert.Equal((double)expected[rival.Item2]!["elpd_diff"]!, difference, 1.0);
            Assert.Equal(1, error / (double)expected[rival.Item2]!["se_diff"]!, 0.03);
        });
    }

    [Fact]
    public void A_later_return_changes_no_earlier_score()
    {
        var values = Simulated.Prepared(Simulated.Gjr(300, seed: 1).Returns).Values;
        double[] Scores(double[] series) => SeriesScores.LeaveFutureOut(SeriesModel.Named("garch-t")!, series, 150, Options, _ => { }).Score.Pointwise;
        double[] before = Scores(values), after = Scores([.. values[..250], -9, .. values[251..]]);
        Assert.Equal(before[..100], after[..100]);
        Assert.True(after[100] < -8);
    }
}
