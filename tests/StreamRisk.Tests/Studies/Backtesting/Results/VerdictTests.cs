using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Tests.Studies.Backtesting.Results;

public class VerdictTests
{
    [Theory]
    [InlineData(1000, 100, "Accepted")]
    [InlineData(1000, 56, "Reservations")]
    [InlineData(1000, 40, "Rejected")]
    [InlineData(1000, 1000, "Rejected")]
    [InlineData(200, 100, "Inconclusive")]
    [InlineData(200, 10, "Rejected")]
    public void The_grade_follows_the_evidence(int bars, int breachEvery, string grade) =>
        Assert.Equal(grade, Verdict.Of([Scored(bars, breachEvery)], null).Grade.ToString());

    [Fact]
    public void A_model_is_not_accepted_on_the_record_of_its_stand_in() =>
        Assert.Equal(Grade.Inconclusive, Verdict.Of([Scored(1000, 100, ModelStatus.Fallback)], null).Grade);

    [Fact]
    public void A_failed_scale_check_rejects_a_model_that_passes_the_tests() =>
        Assert.Equal(Grade.Rejected, Verdict.Of([Scored(1000, 100)], new ScaleCheck(2.5, 1)).Grade);

    [Fact]
    public void Models_are_compared_on_the_bars_that_they_share() =>
        Assert.Equal(new TestStatistic(0, 1), TrackComparison.Of(Scored(1000, 100), Scored(300, 100)).Pinball);

    private static Track Scored(int bars, int breachEvery, ModelStatus status = ModelStatus.Ok)
    {
        var track = new Track("book", "model", 1, Confidence.Of(0.99));
        for (var bar = 0; bar < bars; bar++)
        {
            track.Add(DateTime.UnixEpoch.AddDays(bar), new(1, 1.2, bar % breachEvery == 7 ? -1.2 : 0.1), status);
        }

        return track;
    }
}
