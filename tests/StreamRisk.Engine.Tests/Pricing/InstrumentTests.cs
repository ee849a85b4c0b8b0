using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Tests.Pricing;

/// <summary>What holds for every kind of instrument. A new kind is tested once it is in <see cref="InstrumentKinds"/>.</summary>
public class InstrumentTests
{
    private const double Tolerance = 1e-9;
    private static readonly Mark Before = new(200, Rate: 1.1);
    private static readonly Mark After = new(190, Rate: 1.21);

    public static TheoryData<string> Kinds { get; } = [.. InstrumentKinds.ByName.Keys];

    [Theory]
    [InlineData("cash", 5747.5, 247.5)]
    [InlineData("future", 0, -302.5)]
    [InlineData("fx", 5747.5, -302.5)]
    public void Its_value_and_gain_are_those_of_a_statement(string kind, double value, double gain)
    {
        // 25 × 200 × 1.10 = 5,500 becomes 25 × 190 × 1.21 = 5,747.50. A margin account loses 250, which is 302.50.
        Assert.Equal(value, Of(kind).Value(After), Tolerance);
        Assert.Equal(gain, Of(kind).Gain(Before, After), Tolerance);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_gains_nothing_while_nothing_moves(string kind) => Assert.Equal(0, Of(kind).Gain(Before, Before));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void At_a_steady_rate_it_gains_its_exposure_times_the_return(string kind) =>
        Assert.Equal(0.03 * Of(kind).Exposure(Before), Of(kind).Gain(Before, Before with { Price = 206 }), Tolerance);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_loses_through_zero(string kind) => Assert.Equal(-1397.5, Of(kind).Gain(new(18.27), new(-37.63)), Tolerance);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Income_that_leaves_the_price_is_no_loss(string kind) =>
        Assert.Equal(0, Of(kind).Gain(Before with { Income = 3 }, Before with { Price = 198, Income = 5 }), Tolerance);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Its_gain_is_in_proportion_to_its_multiplier(string kind) =>
        Assert.Equal(25 * InstrumentKinds.ByName[kind](1).Gain(Before, After), Of(kind).Gain(Before, After), Tolerance);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_scenario_of_log_returns_gains_what_the_prices_that_it_leads_to_would(string kind) =>
        Assert.Equal(Of(kind).Gain(Before, After), InScenario(kind, Movement.Relative, Before, Math.Log(0.95)), Tolerance);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_scenario_of_differences_gains_the_same_at_any_price(string kind) => Assert.All([200.0, 0, -37.63], price =>
        Assert.Equal(Of(kind).Gain(Before with { Price = price }, After with { Price = price - 10 }), InScenario(kind, Movement.Absolute, Before with { Price = price }, -10), Tolerance));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Its_linear_gain_is_its_gain_to_first_order(string kind)
    {
        var near = new Mark(200 * 1.00002, Rate: 1.1 * 1.00001);
        Assert.Equal(1, new Pricer(Of(kind), Movement.Relative, linear: true).Gain(Before, near) / Of(kind).Gain(Before, near), 1e-4);
    }

    [Theory]
    [InlineData("cash", 0.95 * 1.1)]
    [InlineData("future", 0.95)]
    [InlineData("fx", 0.95)]
    public void Its_linear_gain_is_exposure_times_the_log_return_of_what_it_holds(string kind, double growth) =>
        Assert.Equal(5500 * Math.Log(growth), new Pricer(Of(kind), Movement.Relative, linear: true).Gain(Before, After), Tolerance);

    private static Instrument Of(string kind) => InstrumentKinds.ByName[kind](25);

    /// <summary>The rate rises by a tenth.</summary>
    private static double InScenario(string kind, Movement movement, Mark mark, double move)
    {
        var pricer = new Pricer(Of(kind), movement, linear: false);
        return pricer.Size(mark) * pricer.Respond(pricer.ResponseAt(mark), move, Math.Log(1.1));
    }
}
