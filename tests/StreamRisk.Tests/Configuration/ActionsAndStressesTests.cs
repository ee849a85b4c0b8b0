using StreamRisk.Engine.Settings;
using static StreamRisk.Tests.Configuration.Configs;

namespace StreamRisk.Tests.Configuration;

public class ActionsAndStressesTests
{
    private const string Absolute = "instruments: { AIG: { moves: absolute } }\n    ";

    [Fact]
    public void A_roll_takes_effect_at_the_open_and_positions_count_anew_from_the_local_midnight() => Assert.Equal(
        new CorporateAction("AIG", new DateTime(2024, 3, 5, 14, 30, 0).AddTicks(-1), Roll: -33) { Dawn = new DateTime(2024, 3, 5, 5, 0, 0).AddTicks(-1) },
        Assert.Single(Universe("calendar: XNYS\n    actions: { symbol: AIG, date: 2024-03-05, roll: -33 }").Actions));

    [Fact]
    public void A_corrected_close_covers_its_date_and_is_no_action()
    {
        var universe = Universe(Absolute + "actions: { symbol: AIG, date: 2020-04-20, close: -37.63 }");
        Assert.Equal([new("AIG", new DateTime(2020, 4, 20).AddTicks(-1), new DateTime(2020, 4, 21).AddTicks(-1), -37.63)], universe.Corrections);
        Assert.Empty(universe.Actions);
    }

    [Theory]
    [InlineData("-100%", -1)]
    [InlineData("-300%", -3)]
    public void A_symbol_that_moves_absolutely_may_be_shocked_through_zero(string shock, double size) =>
        Assert.Equal(size, Universe(Absolute + $"stresses: {{ glut: {{ AIG: {shock} }} }}").Stresses[0].Shocks["AIG"]);

    [Theory]
    [InlineData("actions: { symbol: AIG, date: 2024-03-05, close: 0 }", "moves: absolute")]
    [InlineData("actions: { symbol: AIG, date: 2024-03-05, close: 5, split: 2 }", "an entry of its own")]
    [InlineData("actions: [{ symbol: AIG, date: 2024-03-05, close: 5 }, { symbol: AIG, date: 2024-03-05, close: 6 }]", "already has a corrected close")]
    [InlineData("stresses: { glut: { AIG: -100% } }", "moves: absolute")]
    [InlineData(Absolute + "stresses: { glut: { AIG: -5 } }", "Write a fall of 5% as -5%")]
    public void A_fault_is_told_with_its_cause(string lines, string cause) => Assert.Contains(cause, Error(With(lines)));
}
