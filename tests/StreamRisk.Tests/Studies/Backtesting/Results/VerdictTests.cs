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
        Assert.Equal(grade, Alone(Scored(bars, breachEvery)).Grade.ToString());

    [Fact]
    public void A_model_is_not_accepted_on_the_record_of_its_stand_in() =>
        Assert.Equal(Grade.Inconclusive, Alone(Scored(1000, 100, ModelStatus.Fallback)).Grade);

    [Theory]
    [InlineData(40, "Too bold: ")]
    [InlineData(1000, "Too cautious: ")]
    public void A_rejection_says_which_way_the_model_errs(int breachEvery, string start) =>
        Assert.StartsWith(start, Alone(Scored(1000, breachEvery)).Reasons[0], StringComparison.Ordinal);

    [Fact]
    public void What_rejects_a_model_alone_is_a_reservation_among_a_thousand_others()
    {
        var track = Scored(1000, 45);
        var trials = track.Test();
        var run = new TrialFamily([.. trials, .. Enumerable.Repeat(Scored(1000, 100).Test(), 1000).SelectMany(others => others)]);
        Assert.Equal((Grade.Rejected, Grade.Reservations), (Alone(track).Grade, Verdict.Of([track], trials, run).Grade));
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(1000, true)]
    public void A_failed_scale_check_rejects_only_when_too_few_breaches_bear_it_out(int breachEvery, bool rejects)
    {
        var track = Scored(1000, breachEvery);
        var scale = Trials.OfFailedScale(new(2.5, 1), track.Confidence, 1, track.Test());
        Trial[] trials = [.. track.Test(), scale];
        Assert.Equal(rejects, Verdict.Of([track], trials, new(trials)).Objections.Single(objection => objection.Trial == scale).Rejects);
    }

    [Fact]
    public void Models_are_compared_on_the_bars_that_they_share() =>
        Assert.Equal(new TestStatistic(0, 1), TrackComparison.Of(Scored(1000, 100), Scored(300, 100)).Pinball);

    private static Verdict Alone(Track track) => Verdict.Of([track], track.Test(), new(track.Test()));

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
