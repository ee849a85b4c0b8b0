using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using static StreamRisk.Tests.Configuration.Desk;

namespace StreamRisk.Tests.Configuration;

public class HeldInstrumentsTests
{
    private const string Bill = $"T: {{ type: bond, {Note}, coupon: 0 }}";

    [Fact]
    public void Two_spellings_of_a_listed_option_add_up() => Assert.Equal(
        new Dictionary<string, double> { [Call] = 7, ["T"] = 1e6 },
        Universe(Bill, $"{{ a: {{ positions: {{ {Call}: 10, T: 1e6, GOOG110618C00500000: -3 }} }} }}").Books[0].Positions);

    [Theory]
    [InlineData("positions: { VIX: 1 }", "books.a.positions.VIX: VIX is a volatility, and cannot be held.")]
    [InlineData("positions: { US2Y: 1 }", "US2Y is a rate, and cannot be held.")]
    [InlineData("positions: { ust: 1 }", "ust is a curve, and cannot be held.")]
    [InlineData("positions: { AAPL230616C00150000: 1 }", "is an option on AAPL, which is not among the symbols")]
    [InlineData("rebalanced: true, positions: { T: 1 }", "books.a: a rebalanced book holds amounts of money, and so cannot hold T.")]
    [InlineData("limits: { vega: -5 }", "must be above zero. It bounds the size")]
    [InlineData("limits: { underlyings: { SPY: { vega: 5 } } }", "SPY is not among the symbols. Did you mean SPX?")]
    [InlineData("limits: { underlyings: { VIX: { vega: 5 } } }", "VIX is no underlying.")]
    [InlineData("limits: { underlyings: { ust: { vega: 5 } } }", "this could never be breached")]
    public void What_a_book_cannot_mean_is_an_error(string book, string cause) => Assert.Contains(cause, Error(Bill, $"{{ a: {{ {book} }} }}"));

    [Fact]
    public void Books_may_not_hold_more_than_the_limit_on_instruments() =>
        Assert.Contains("Raise maxInstruments.", Error(Bill, $"{{ a: {{ positions: {{ {Call}: 1, T: 1 }} }} }}", "maxInstruments: 1"));

    [Fact]
    public void Limits_on_sensitivities_are_for_the_book_or_for_one_underlying() => Assert.Equal(
        [new(Greek.Delta, 1e6), new(Greek.Theta, 300), new(Greek.Vega, 5000, "SPX"), new GreekLimit(Greek.Dv01, 900, "ust")],
        Universe(books: "{ a: { limits: { delta: 1e6, theta: 300, underlyings: { SPX: { vega: 5000 }, ust: { dv01: 900 } } } } }").Books[0].Limits.Greeks);

    [Fact]
    public void A_statement_may_list_options_and_bonds_with_their_multipliers_and_currencies() => Assert.Equal(
        new Dictionary<string, double> { ["GOOG"] = 100, [Call] = -3, ["T"] = 50_000 },
        Statement($"Symbol,Quantity,Multiplier,Currency\nGOOG,100,1,USD\n{Call},-2,100,USD\nGOOG110618C00500000,-1,100,USD\nT,50000,1,USD\n"));

    [Theory]
    [InlineData($"Symbol,Quantity,Multiplier\n{Call},2,10\n", $"line 2: the multiplier of {Call} is 10 here, but 100 by its terms.")]
    [InlineData($"Symbol,Quantity,Currency\n{Call},2,EUR\n", $"line 2: the currency of {Call} is EUR here, but USD by the configuration.")]
    [InlineData("Symbol,Quantity,Multiplier\nT,50,1000\n", "the quantity of a bond is its face value")]
    [InlineData($"Symbol,Quantity,Price,Market Value\n{Call},2,12.5,-2500\n", "the market value is negative, as that of a short position is")]
    [InlineData("Symbol,Quantity\nAAPL  230616C00150000,2\n", "is an option on AAPL, which is not among the symbols")]
    [InlineData("Symbol,Quantity\nVIX,2\n", "VIX is a volatility, and cannot be held.")]
    public void A_statement_that_contradicts_the_terms_is_refused(string table, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Statement(table)).Message);

    private static IReadOnlyDictionary<string, double> Statement(string table) =>
        Configs.Load(Yaml(Bill, "{ a: { positions: held.csv } }"), ("held.csv", table)).Universes[0].Settings.Books[0].Positions;
}
