using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;

namespace StreamRisk.Tests.Configuration;

public class StressesSectionTests
{
    private const string Universe = """
        symbols: [SPX, VIX, US2Y, US10Y]
        bar: 1d
        books: {}
        instruments:
          VIX: { type: volatility, unit: percent }
          US2Y: { type: rate, unit: percent }
          US10Y: { type: rate, unit: percent }
        curves: { ust: { quotes: par, tenors: { 2Y: US2Y, 10Y: US10Y } } }

        """;

    [Theory]
    [InlineData("US10Y: 100bp", "US10Y", 0.01)]
    [InlineData("US10Y: +12.5 bps", "US10Y", 0.00125)]
    [InlineData("ust: -50bp", "ust", -0.005)]
    [InlineData("shocks: { VIX: +10pt }", "VIX", 0.1)]
    public void Basis_points_and_points_are_shifts_in_decimals(string written, string name, double shift)
    {
        var test = Test(written);
        Assert.Equal([new(name, shift)], test.Shifts);
        Assert.Empty(test.Shocks);
    }

    [Theory]
    [InlineData("volatility: +50%", 0)]
    [InlineData("SPX: -10%, volatility: 0.5", 1)]
    [InlineData("shocks: { SPX: -10% }, volatility: 50%, conditional: true", 1)]
    public void Every_volatility_can_be_shocked_alone_or_beside_symbols(string written, int shocks) =>
        Assert.Equal((0.5, shocks), (Test(written).Volatility, Test(written).Shocks.Count));

    [Fact]
    public void In_the_bare_form_a_symbol_called_volatility_is_that_symbol()
    {
        var tests = Configs.Load("symbols: [volatility]\nbar: 1d\nbooks: {}\nstresses: { a: { volatility: 50% }, b: { shocks: {}, volatility: 50% } }").Universes[0].Settings.Stresses;
        Assert.Equal([(1, null), (0, 0.5)], tests.Select(test => (test.Shocks.Count, test.Volatility)));
    }

    [Fact]
    public void A_percentage_of_a_rate_stays_a_return_and_is_warned_of()
    {
        var settings = Configs.Load(Universe + "stresses: { s: { US10Y: 1%, VIX: 50% } }");
        Assert.Equal([new("US10Y", 0.01), new("VIX", 0.5)], settings.Universes[0].Settings.Stresses[0].Shocks);
        Assert.EndsWith("so that 4% becomes 4.04%. To add to the rate, write 100bp.", Assert.Single(settings.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("SPX: 100bp", "s.SPX: SPX is a price")]
    [InlineData("VIX: 100bp", "shifted in points")]
    [InlineData("US10Y: 1pt", "shifted in basis points")]
    [InlineData("US10Y: 10000bp", "The most is 2000")]
    [InlineData("ust: 1%", "ust is a curve")]
    [InlineData("shocks: { usr: 5bp }", "Did you mean ust")]
    [InlineData("volatility: 10pt", "Points are for one symbol")]
    [InlineData("volatility: -100%", "not a change of every volatility")]
    [InlineData("volatility: 50", "is not a shock")]
    [InlineData("shocks: {}, volatility: 50%, conditional: true", "needs a shock")]
    [InlineData("replay: { from: 2020-02-19, to: 2020-03-23 }", "s.replay: a replay takes its moves from the universe's history, and it has none")]
    [InlineData("replay: { from: 2020-02-19 }", "the key to is missing")]
    [InlineData("replay: { from: 2020-02-19, to: 2020-03-23 }, volatility: 50%", "a test of their own")]
    public void A_fault_is_told_with_its_cause(string written, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Test(written)).Message);

    private static StressTest Test(string written) => Configs.Load(Universe + $"stresses: {{ s: {{ {written} }} }}").Universes[0].Settings.Stresses[0];
}
