using StreamRisk.Engine.Journal;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Tests.Monitor.Stages;

public class DerivedPositionTests
{
    private const string Call = "GOOG  110618C00500000";

    private readonly StageBench bench = new("""
        positions: { aliases: { 91282CAB: NOTE } }
        universes:
          us: { symbols: [GOOG, VIX], bar: 1d, books: {}, instruments: { VIX: { type: volatility } } }
          rates:
            symbols: [US2Y, VIX]
            bar: 1d
            books: {}
            curves: { ust: { quotes: par, tenors: { 2Y: US2Y } } }
            instruments: { NOTE: { type: bond, curve: ust, coupon: 4%, maturity: 2030-05-15 } }
        """);

    [Theory]
    [InlineData(Call, true, false)]
    [InlineData("GOOG110618C00500000", true, false)]
    [InlineData("NOTE", false, true)]
    [InlineData("91282CAB", false, true)]
    [InlineData("VIX", false, true)]
    [InlineData("FROM-THE-TOPIC", true, true)]
    public void A_new_book_opens_where_its_instrument_can_be_held(string symbol, bool us, bool rates)
    {
        Send(symbol, "");
        Assert.Equal((us, rates), (Only<PositionSet>("us").Claims, Only<PositionSet>("rates").Claims));
    }

    [Theory]
    [InlineData(Call)]
    [InlineData("GOOG110618C00500000")]
    public void A_key_with_an_OCC_symbol_in_either_spelling_survives_compaction(string spelling)
    {
        bench.Send(Positions(), $$"""{"book":"b","symbol":"{{Call}}","quantity":5}""", key: $"b|{spelling}");
        Assert.Equal(Call, Only<PositionSet>("us").Symbol);
        Assert.Empty(bench.Outbox.Notices.OfType<LossyKey>());
    }

    [Fact]
    public void A_tombstone_names_an_OCC_symbol_with_its_spaces()
    {
        bench.Send(Positions(), null, key: $"b|{Call}");
        Assert.Contains(new("b", Call), Only<PositionsClosed>("us").Readings);
    }

    [Theory]
    [InlineData(Call, 0)]
    [InlineData("NOTE", 98.5)]
    public void An_option_may_trade_at_nothing_and_a_bond_trades_per_hundred(string symbol, double price)
    {
        Send(symbol, FormattableString.Invariant($""","price":{price}"""));
        Assert.Equal(price, Only<PositionSet>("us").Price);
    }

    [Theory]
    [InlineData(Call, ""","price":-1.5""", "the premium of an option is expected")]
    [InlineData("NOTE", ""","price":0.985""", "for a face value of 100")]
    [InlineData("NOTE", ""","price":985000""", "for a face value of 100")]
    [InlineData(Call, ""","exercised":"perhaps" """, "exercised: true or false is expected.")]
    public void What_no_such_trade_can_have_is_rejected_and_puts_the_book_in_doubt(string symbol, string more, string detail)
    {
        Send(symbol, more);
        Assert.Contains(detail, Assert.Single(bench.Rejects).Detail);
        Assert.Equal(symbol, Only<PositionRefused>("us").Symbol);
    }

    [Theory]
    [InlineData(Call, "true", true)]
    [InlineData(Call, "false", false)]
    [InlineData("FROM-THE-TOPIC", "\"Y\"", true)]
    [InlineData("GOOG", "\"2011-06-17\"", false)]
    public void Only_an_option_is_exercised(string symbol, string value, bool exercised)
    {
        Send(symbol, $""","exercised":{value}""");
        Assert.Equal(exercised, Only<PositionSet>("us").Exercised);
    }

    [Theory]
    [InlineData(Call, "Declare it for the underlying, GOOG")]
    [InlineData("NOTE", "NOTE is a bond, and an action names a symbol.")]
    public void An_action_on_an_option_or_a_bond_is_rejected(string symbol, string detail)
    {
        bench.Send(new RelayTask(new ActionMessages(bench.Settings), bench.Outputs, ["us", "rates"], bench, saved: null), $$"""{"symbol":"{{symbol}}","date":"2011-03-01","split":2}""");
        Assert.Contains(detail, Assert.Single(bench.Rejects).Detail);
    }

    private RelayTask Positions() => new(new PositionMessages(bench.Settings), bench.Outputs, ["us", "rates"], bench, saved: null, mayBeCompacted: true);

    private void Send(string symbol, string more) => bench.Send(Positions(), $$"""{"book":"b","symbol":"{{symbol}}","quantity":5{{more}}}""");

    private T Only<T>(string universe) => Assert.IsType<T>(Assert.Single(bench.Journal(universe)));
}
