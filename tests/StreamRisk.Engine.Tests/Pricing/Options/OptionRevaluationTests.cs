using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;
using StreamRisk.Pricing.Options.Scenarios;
using StreamRisk.Tests.Support;
using static StreamRisk.Engine.Tests.Pricing.Options.OptionTrial;

namespace StreamRisk.Engine.Tests.Pricing.Options;

public class OptionRevaluationTests
{
    private static readonly OptionContract Put = AnyOption.American(OptionRight.Put);
    private static readonly OptionInputs Now = new(100, 0.5, 0.25, 0.05, 0.02);

    [Theory]
    [InlineData(nameof(ExerciseStyle.European), Minute, 2e-5)]
    [InlineData(nameof(ExerciseStyle.European), Day, 2e-5)]
    [InlineData(nameof(ExerciseStyle.European), 20 * Day, 2e-5)]
    [InlineData(nameof(ExerciseStyle.American), Minute, 1e-3)]
    [InlineData(nameof(ExerciseStyle.American), Day, 1e-3)]
    public void Each_scenario_agrees_with_the_scalar_price(string style, double years, double tolerance) =>
        AnyOption.Of(Enum.Parse<ExerciseStyle>(style)).ForAll((contract, inputs) =>
        {
            var trial = Drawn(inputs, years, count: 99);
            var exact = trial.Exactly(contract);
            var scale = exact.Max(Math.Abs) + 1e-7;
            Assert.All(trial.ByKernel(contract), (actual, i) => Assert.Equal(exact[i], actual, tolerance * scale));
        });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(513)]
    [InlineData(1030)]
    public void Any_number_of_scenarios_will_do(int count)
    {
        var trial = Drawn(Now, Day, count);
        Assert.Equal(trial.Exactly(Put), trial.ByKernel(Put), (exact, actual) => Math.Abs(exact - actual) < 1e-3);
    }

    [Fact]
    public void With_no_move_and_no_time_the_result_is_exactly_zero_and_its_neighbours_are_finite() => Assert.All(Corners.All(), corner =>
    {
        var results = new OptionTrial(corner.Inputs, 0, [0, -0.5f, 0.5f, 0], [0, 0.3f, -0.2f, 0]).ByKernel(corner.Contract);
        Assert.Equal([0, 0], [results[0], results[3]]);
        Assert.True(double.IsFinite(results.Sum()));
    });

    [Fact]
    public void It_is_exactly_zero_among_small_moves_too() => AnyOption.Of(ExerciseStyle.American).ForAll(cases: 500, assert: (contract, inputs) =>
        Assert.Equal(0, new OptionTrial(inputs, 0, [0, 1e-5f], [0, -1e-4f]).ByKernel(contract)[0]));

    [Fact]
    public void Every_corner_agrees_with_the_scalar_price() => Assert.All(Corners.All().Where(corner => corner.Inputs.Years < 30), corner =>
    {
        var trial = new OptionTrial(corner.Inputs, Minute / 2, [0, -0.05f, 0.03f, 1e-4f], [0, 0.2f, -0.1f, 0]);
        var exact = trial.Exactly(corner.Contract);
        Assert.All(trial.ByKernel(corner.Contract), (actual, i) => Assert.Equal(exact[i], actual, 1e-3 * exact.Max(Math.Abs) + 1e-7 * AnyOption.Strike));
    });

    [Fact]
    public void Past_its_expiry_a_put_has_become_its_payoff()
    {
        var now = Now with { Years = Day / 2 };
        var results = new OptionTrial(now, Day, [MathF.Log(0.9f), MathF.Log(1.1f)], [0.5f, 0.5f]).ByKernel(Put);
        Assert.Equal(10 - Put.Price(now), results[0], 1e-5);
        Assert.Equal(-Put.Price(now), results[1], 1e-5);
    }

    [Fact]
    public void A_crash_and_a_volatility_thirty_times_as_high_or_low_are_priced()
    {
        var trial = new OptionTrial(Now, Day, [-3, -0.3f, 0, 0, 2, 0.01f], [1, -3.4f, 3.4f, -3.4f, 3, 0.05f]);
        Assert.Equal(trial.Exactly(Put), trial.ByKernel(Put), (exact, actual) => Math.Abs(actual / exact - 1) < 0.005);
    }

    [Theory]
    [InlineData(0.05, 0.02)]
    [InlineData(-0.005, -0.02)]
    [InlineData(0, 0)]
    public void It_allocates_nothing(double rate, double yield)
    {
        var trial = Drawn(Now with { Rate = rate, Yield = yield }, Day, count: 100);
        var underlying = new MoveRow(100);
        var volatility = new MoveRow(100);
        var results = new float[100];
        Assert.Equal(0, Allocations.OfSecondCall(() => Put.Revalue(trial.Now, 0.4, underlying.Load(trial.Moves), volatility.Load(trial.VolatilityMoves), results)));
    }

    [Fact]
    public void Differences_are_refused_for_a_lognormal_model() =>
        Assert.Throws<ArgumentException>(() => Put.Revalue(Now, 0.4, new MoveRow(1, Movement.Absolute), new MoveRow(1), new float[1]));
}
