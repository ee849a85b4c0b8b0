using System.Text.Json;
using System.Text.Json.Serialization;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Tests.Rolling;

public class AmendmentTests
{
    private const int History = 500;

    private static readonly double[][] Clean = new KnownMarket(3, 1).Bars(640);
    private static readonly double Spike = 10 * Clean.Average(bar => Math.Abs(bar[0]));
    private static readonly JsonSerializerOptions Json =
        new() { IncludeFields = true, IgnoreReadOnlyProperties = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [Theory]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    [InlineData("hs")]
    public void A_corrected_close_leaves_the_risk_of_a_run_that_never_saw_it(string kind)
    {
        var clean = Run(kind, Clean[..530]);
        var amended = Run(kind, Spiked(525)[..530]);
        Assert.True(amended.Var(1, 0, 0) > 1.02 * clean.Var(1, 0, 0));

        amended.Amend(0, 4, Clean[525][0], Feed.OneDay);
        amended.Amend(0, 3, Clean[526][0], Feed.OneDay);
        Assert.Equal(1, amended.Var(1, 0, 0) / clean.Var(1, 0, 0), 0.005);
        Assert.Equal(1, amended.Var(1, -1, 1) / clean.Var(1, -1, 1), 0.005);
    }

    [Theory]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    [InlineData("hs")]
    public void A_withdrawn_close_leaves_the_risk_of_a_run_that_missed_it(string kind)
    {
        var twoDays = Clean[528][0] + Clean[529][0];
        var missed = Run(kind, With(With(Clean, 528, double.NaN), 529, twoDays / Math.Sqrt(2))[..530]);
        var amended = Run(kind, Spiked(528)[..530]);

        amended.Amend(0, 1, double.NaN, default);
        amended.Amend(0, 0, twoDays, Feed.OneDay.Then(default));
        Assert.Equal(1, amended.Var(1, -1, 1) / missed.Var(1, -1, 1), 0.005);
    }

    [Fact]
    public void The_zeros_of_a_halt_leave_the_ewma_covariance_as_if_they_had_been_missing()
    {
        double[][] Halted(double value) => [.. Clean[..540].Select((bar, index) => index is >= 505 and < 535 ? [value, bar[1], bar[2]] : bar)];
        var amended = Run("ewma", Halted(0));
        for (var barsAgo = 5; barsAgo < 35; barsAgo++)
        {
            amended.Amend(0, barsAgo, double.NaN, default);
        }

        var expected = Run("ewma", Halted(double.NaN)).Save().Ewma;
        Assert.Equal(expected.Observations, amended.Save().Ewma.Observations);
        Assert.All(expected.Products.Zip(amended.Save().Ewma.Products), pair => Assert.Equal(1, pair.Second / pair.First, 1e-9));
    }

    [Fact]
    public void A_price_that_never_moved_but_for_a_withdrawn_close_has_no_risk()
    {
        double[][] still = [.. Clean[..530].Select(bar => new[] { 0, bar[1], bar[2] })];
        var model = Run("ewma", With(still, 520, Spike));
        model.Amend(0, 9, double.NaN, default);
        Assert.Equal(0, model.Var(1, 0, 0));
    }

    [Fact]
    public void A_pending_fit_is_made_again_and_the_result_of_the_old_one_is_refused()
    {
        var clean = Run("dcc", Clean[..562]);
        var amended = Run("dcc", With(Clean, 558, Spike)[..562]);
        var old = amended.PendingFit!;
        var before = old.Run(Feed.OneThread);

        amended.Amend(0, 3, Clean[558][0], Feed.OneDay);
        Assert.Equal(before.Reports[0].Parameters, old.Run(Feed.OneThread).Reports[0].Parameters);
        Assert.Throws<InvalidOperationException>(() => amended.Adopt(before));

        clean.Close(Clean[562..575]);
        amended.Close(Clean[562..575]);
        Assert.Equal(clean.Var(1, -1, 1), amended.Var(1, -1, 1));
    }

    [Fact]
    public void A_symbol_whose_fit_saw_the_old_move_is_fitted_again_by_the_next_bar()
    {
        var model = Run("dcc", With(Clean, 450, 100 * Spike)[..History]);
        model.Amend(0, 49, Clean[450][0], Feed.OneDay);
        model.ScheduleFit();
        model.Close(Clean[History]);
        Assert.Equal(1, model.Var(1, 0, 0) / Run("dcc", Clean[..(History + 1)]).Var(1, 0, 0), 0.005);
    }

    [Fact]
    public void A_model_that_is_saved_and_restored_between_amendments_goes_on_bit_for_bit()
    {
        var unbroken = Run("gas-vine", Spiked(559)[..562]);
        var restored = Restored(unbroken);
        foreach (var barsAgo in (int[])[2, 1, 80])
        {
            unbroken.Amend(0, barsAgo, double.NaN, default);
            restored.Amend(0, barsAgo, double.NaN, default);
            restored = Restored(restored);
        }

        foreach (var bar in Clean[562..575])
        {
            Assert.Equal(unbroken.Var(1, -1, 1), restored.Var(1, -1, 1));
            unbroken.Close(bar);
            restored.Close(bar);
        }
    }

    [Fact]
    public void A_bar_beyond_reach_is_left_alone()
    {
        var model = Run("ewma", Clean[..History]);
        var before = model.Save().Window;
        model.Amend(0, RollingModel.AmendableBars + 1, Spike, Feed.OneDay);
        Assert.Equal(before, model.Save().Window);
    }

    [Theory]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    [InlineData("hs")]
    public void A_forgotten_symbol_begins_anew_in_another_unit_and_the_others_keep_their_risk(string kind)
    {
        var model = Run(kind, Clean[..562]);
        var others = model.Var(0, 1, 1);
        model.Forget(0);
        Assert.False(model.Simulate([default])!.Covers(0));
        Assert.Equal(1, model.Var(0, 1, 1) / others, 0.02);

        model.Close(Clean[562..600].Select((bar, index) => new[] { index % 2 == 0 ? 50 : -50, bar[1], bar[2] }));
        Assert.Equal(50, model.Simulate([default])!.Volatility(0), 2.0);
    }

    private static double[][] With(double[][] bars, int index, double move) => [.. bars[..index], [move, .. bars[index][1..]], .. bars[(index + 1)..]];

    private static double[][] Spiked(int index) => With(With(Clean, index, Spike), index + 1, -Spike);

    // Maximum likelihood, so that two runs differ by their data alone.
    private static RollingModel Run(string kind, double[][] bars)
    {
        var model = Feed.Trained(Feed.Spec(kind) with { Estimation = Estimation.Mle, Scenarios = 4096 }, bars[..History]);
        model.Close(bars[History..]);
        return model;
    }

    private static RollingModel Restored(RollingModel model)
    {
        var state = JsonSerializer.Deserialize<RollingModelState>(JsonSerializer.Serialize(model.Save(), Json), Json)!;
        return new(state.Spec, state.Symbols, state);
    }
}
