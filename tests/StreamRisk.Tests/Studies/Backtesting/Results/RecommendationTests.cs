using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Tests.Studies.Backtesting.Results;

public class RecommendationTests
{
    [Fact]
    public void The_true_model_is_chosen_and_leads_a_far_wider_one_beyond_noise()
    {
        var advice = new Advice(Recommendation.For([[Shown("wide", 2), Shown("true", 1)]]));
        Assert.Equal(("Use true", "lowest loss, beyond noise"), (advice.Headline, advice.Lead));
    }

    [Fact]
    public void A_lead_over_a_near_twin_is_within_noise() =>
        Assert.Contains("within noise", new Advice(Recommendation.For([[Shown("a", 1), Shown("b", 1.03)]])).Lead, StringComparison.Ordinal);

    [Fact]
    public void A_leader_that_is_too_bold_gives_way_to_a_sound_model_that_is_not_measurably_worse()
    {
        var recommendation = Recommendation.For([[Shown("bold", 1, Lean.TooBold), Shown("sound", 1.07)]]);
        Assert.Equal(("bold", "sound"), (recommendation.Ranking[0].Model, recommendation.Choice?.Model));
    }

    [Fact]
    public void It_does_not_give_way_to_a_far_worse_one_but_that_is_named()
    {
        var advice = new Advice(Recommendation.For([[Shown("bold", 1, Lean.TooBold), Shown("wide", 2)]]));
        Assert.Equal("Use bold, with care", advice.Headline);
        Assert.Contains("use wide", advice.Reasons[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_large_book_counts_no_more_than_a_small_one()
    {
        Showing[] large = [Shown("a", 1, size: 1e6), Shown("b", 1.2, size: 1e6)], small = [Shown("a", 3), Shown("b", 1)];
        Assert.Equal("b", Recommendation.For([large, small]).Choice?.Model);
    }

    [Fact]
    public void Copies_of_a_book_add_no_evidence()
    {
        Showing[] book = [Shown("a", 1), Shown("b", 1.15)];
        Assert.Equal(Recommendation.For([book]).Ranking[1].PValue, Recommendation.For([book, book, book]).Ranking[1].PValue, 1e-9);
    }

    [Fact]
    public void Too_few_periods_choose_no_model() => Assert.Null(Recommendation.For([[Shown("a", 1, periods: 49), Shown("b", 2)]]).Choice);

    [Fact]
    public void Nor_do_books_that_share_no_model() => Assert.Null(Recommendation.For([[Shown("a", 1)], [Shown("b", 1)]]).Choice);

    /// <summary>Every model meets the same normal P&amp;L, with a multiple of its true 95% VaR.</summary>
    private static Showing Shown(string model, double multiple, Lean? rejectedAs = null, double size = 1, int periods = 1000)
    {
        var random = new Rng(1);
        var track = new Track("book", model, 1, Confidence.Of(0.95));
        for (var day = 0; day < periods; day++)
        {
            track.Add(DateTime.UnixEpoch.AddDays(day), new(size * multiple * 1.645, size * multiple * 2.063, size * random.NextNormal()));
        }

        return new(model, [track], rejectedAs);
    }
}
