using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Backtests;

/// <summary>A random walk of seven steps a day, and at each step the normal VaR and ES of the days ahead.</summary>
public class OverlappingTrialsTests
{
    private const int Steps = 7;
    private static readonly Confidence Level = Confidence.Of(0.95);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_right_model_is_seldom_rejected_though_tests_that_ignore_the_overlap_always_would(int horizon)
    {
        var runs = Enumerable.Range(1, 100).Select(seed => Series(seed, horizon, _ => 1)).ToList();
        Assert.InRange(runs.Count(series => Rejected(OverlappingTrials.Of(series, Level, horizon)).Count > 0), 0, 5);

        Outcome[] InOrder(DailySeries[] series) => [.. series[0].Outcomes.SelectMany((_, day) => series.Select(daily => daily.Outcomes[day]))];
        Assert.All(runs, series => Assert.NotEmpty(Rejected(Trials.Of(InOrder(series), Level, horizon))));
    }

    [Theory]
    [InlineData(0.7, "TooBold")]
    [InlineData(1.4, "TooCautious")]
    public void A_wrong_level_is_found(double scale, string lean)
    {
        var found = Rejected(OverlappingTrials.Of(Series(1, 1, _ => scale), Level, 1));
        Assert.Equal(lean, Assert.Single(found, trial => trial.Check == "intraday-coverage").Lean.ToString());
    }

    [Fact]
    public void One_wrong_hour_is_named()
    {
        var found = Assert.Single(Rejected(OverlappingTrials.Of(Series(1, 1, hour => hour == 3 ? 0.6 : 1), Level, 1)));
        Assert.StartsWith("in hour 3 of the session", found.Finding, StringComparison.Ordinal);
    }

    private static List<Trial> Rejected(Trial[] trials) => [.. trials.Where(new TrialFamily(trials).Rejects)];

    private static DailySeries[] Series(int seed, int horizon, Func<int, double> scaleOfHour)
    {
        const int Days = 600;
        var random = new Rng((ulong)seed);
        double price = 0;
        double[] prices = [.. Enumerable.Range(0, (Days + horizon) * Steps).Select(_ => price += random.NextNormal() / Math.Sqrt(Steps * horizon))];
        Outcome At(int step, double scale) => new(1.6449 * scale, 2.0627 * scale, prices[step + horizon * Steps] - prices[step]);
        return [.. Enumerable.Range(1, Steps).Select(hour => new DailySeries(hour, [.. Enumerable.Range(0, Days).Select(day => At(day * Steps + hour - 1, scaleOfHour(hour)))]))];
    }
}
