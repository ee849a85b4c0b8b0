using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Tests.Ledger;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Ledger.Examples;

namespace StreamRisk.Engine.Tests.Books;

/// <summary>Each cause of <c>incomplete</c>, and what ends it.</summary>
public class IncompleteTests
{
    [Fact]
    public void The_risk_is_that_of_the_other_positions()
    {
        var desk = Holding();
        var whole = desk.Last("p").Risk;
        Assert.Equal(Json(whole), Json(desk.Position("p/b", "ZZZ", 5).Last("p").Risk));
        AssertMissing(desk, "ZZZ");
    }

    [Fact]
    public void An_unknown_symbol_is_missing_until_it_is_added_and_has_prices_and_returns()
    {
        var desk = Holding().Position("p/b", "C", 5);
        desk.Restart(desk.Settings with { Symbols = ["A", "B", "C"] });
        AssertMissing(desk, "C");
        desk.Prices = [.. desk.Prices, 100];
        AssertMissing(desk.Walk(2), "C");
        AssertMissing(desk.Walk(60));
    }

    [Fact]
    public void A_symbol_whose_currency_nothing_converts_is_missing_until_the_position_is_0()
    {
        var settings = Minutes("A B", Book("p/b", ("A", 10))) with { Instruments = new Dictionary<string, SymbolSettings> { ["B"] = SymbolSettings.Plain with { Rates = null } } };
        var desk = new Desk(settings).Walk(60).Position("p/b", "B", 5);
        Assert.Equal([RejectReasons.CannotValue], desk.Refusals);
        AssertMissing(desk, "B");
        AssertMissing(desk.Position("p/b", "B", 0));
    }

    [Fact]
    public void A_rejected_position_is_missing_until_a_good_one_of_that_book_and_symbol_comes()
    {
        var desk = Holding();
        desk.Apply(new PositionRefused("p/b", "B", Claims: true, desk.Record("positions"))).Restart();
        AssertMissing(desk.Position("p/b", "A", 1).Position("p", "B", 1), "B");
        AssertMissing(desk.Position("p/b", "B", 1));
    }

    [Fact]
    public void A_position_beyond_the_most_books_is_missing_from_the_nearest_parent()
    {
        var desk = new Desk(Minutes("A B", Book("p/b", ("A", 10))) with { MaxBooks = 2 }).Walk(60);
        AssertMissing(desk.Position("p/b/c", "B", 5), "B");
        AssertMissing(desk.Position("p/b/c", "B", 0));
    }

    [Fact]
    public void A_symbol_with_an_unreadable_action_is_missing_until_a_good_action_comes()
    {
        var desk = Holding();
        desk.Apply(new ActionRefused("A", desk.Record("actions"))).Restart();
        AssertMissing(desk.Position("p/b", "A", 20).Declare(3, split: 2, symbol: "B"), "A");
        AssertMissing(desk.Declare(3, split: 2));
    }

    [Fact]
    public void An_unreadable_action_casts_doubt_on_a_position_that_is_read_after_it_for_as_long_as_that_is_held()
    {
        var desk = Holding();
        AssertMissing(desk.Apply(new ActionRefused("B", desk.Record("actions"))));
        AssertMissing(desk.Position("p/b", "B", 5), "B");
        AssertMissing(desk.Position("p/b", "B", 0));
    }

    [Fact]
    public void An_action_that_is_rejected_as_late_is_no_good_one()
    {
        var desk = new Desk(Days("A", Book("p/b", ("A", 10)))).Walk(300);
        AssertMissing(desk.Apply(new ActionRefused("A", desk.Record("actions"))).Declare(5, dividend: 1), "A");
    }

    [Fact]
    public void A_position_in_another_universe_is_not_closed_by_an_older_one_that_comes_late()
    {
        var desk = new Desk(Minutes("A")).Walk(60);
        desk.Apply(new PositionSet("p/b", "ELSEWHERE", 5, Claims: false, desk.Record("positions"), Day(-1)));
        desk.Apply(new PositionSet("p/b", "ELSEWHERE", 0, Claims: false, desk.Record("positions"), Day(-2)));
        AssertMissing(desk.Position("p/b", "A", 1), "ELSEWHERE");
    }

    private static Desk Holding() => new Desk(Minutes("A B", Book("p/b", ("A", 10)))).Walk(60);

    private static void AssertMissing(Desk desk, params string[] symbols) => Assert.All([desk.Refresh().Last("p/b"), desk.Last("p")], forecast =>
    {
        Assert.Equal(symbols, forecast.MissingSymbols ?? []);
        Assert.Equal(symbols.Length > 0, forecast.Incomplete);
    });
}
