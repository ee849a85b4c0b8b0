using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Books;

public class BookTests
{
    [Theory]
    [InlineData(false, 1.10, 1.21)]
    [InlineData(true, 1 / 1.10, 1 / 1.21)]
    public void A_foreign_cash_position_agrees_with_a_case_worked_by_hand(bool inverted, double rate, double laterRate)
    {
        var settings = Minutes("DAX FX", Book("b", ("DAX", 2))) with { Instruments = new Dictionary<string, SymbolSettings> { ["DAX"] = new(new Cash(25)) { Rates = [new("FX", inverted)] } } };
        var last = new Desk(settings).Close(200, rate).Close(190, laterRate).Last("b");

        // 2 × 25 × 200 × 1.10 = 11,000, and then 2 × 25 × 190 × 1.21 = 11,495.
        Assert.Equal(11_495, last.Value!.Value, 1e-8);
        Assert.Equal(495, last.Pnl!.Value, 1e-8);
    }

    [Fact]
    public void A_foreign_position_whose_price_stands_still_has_the_risk_of_its_currency()
    {
        var settings = Minutes("CASH FX", Book("foreign", ("CASH", 10)), Book("currency", ("FX", 1000)));
        var desk = new Desk(settings with { Instruments = new Dictionary<string, SymbolSettings> { ["CASH"] = new(new Cash()) { Rates = [new("FX")] } } });
        for (var bar = 0; bar < 60; bar++)
        {
            desk.Close(100, 1.1 + 0.001 * Math.Sin(bar));
        }

        Assert.InRange(desk.Last("currency").Risk[^1].Var, 1, 3);
        Assert.Equal(desk.Last("currency").Risk[^1].Var, desk.Last("foreign").Risk[^1].Var, 1e-4);
    }

    [Fact]
    public void Contributions_add_up_at_each_level()
    {
        var desk = new Desk(Minutes("A B C", Book("firm", ("C", 5)), Book("firm/eq/long", ("A", 100), ("B", 50)), Book("firm/eq/short", ("A", -100)), Book("firm/fx", ("C", 70)))).Walk(60);
        foreach (var book in (string[])["firm", "firm/eq", "firm/eq/long", "firm/eq/short", "firm/fx"])
        {
            var (forecast, top) = (desk.Last(book), desk.Last(book).Risk[^1]);
            Assert.Equal(top.Es, forecast.Contributions.Sum(part => part.Es), 1e-9);
            Assert.Equal(top.Var, forecast.Contributions.Sum(part => part.Var!.Value), 1e-9);
            Assert.Equal(book is "firm" or "firm/eq" ? top.Es : null, forecast.Children?.Sum(child => child.Es), (a, b) => a is null ? b is null : Math.Abs(a.Value - b!.Value) < 1e-9);
        }
    }

    [Fact]
    public void The_diversification_benefit_is_the_children_less_the_parent()
    {
        var desk = new Desk(Minutes("A B", Book("p/a", ("A", 100)), Book("p/b", ("B", -100)))).Walk(60);
        Assert.Equal(desk.Last("p/a").Risk[^1].Es + desk.Last("p/b").Risk[^1].Es - desk.Last("p").Risk[^1].Es, desk.Last("p").Diversification!.Es, 1e-9);
    }

    [Fact]
    public void A_new_book_appears_with_its_parent()
    {
        var desk = new Desk(Minutes("A")).Walk(30).Position("new/book", "A", 3);
        Assert.Equal([("new/book", 3 * desk.Prices[0]), ("new", 3 * desk.Prices[0])], desk.Forecasts.Select(forecast => (forecast.Book, forecast.Value!.Value)));
    }

    [Fact]
    public void A_position_in_an_unknown_symbol_is_refused_and_leaves_its_books_incomplete_until_it_is_closed()
    {
        var desk = new Desk(Minutes("A", Book("p/b", ("A", 1)))).Walk(30).Position("p/b", "ZZZ", 5);
        Assert.Equal(["unknown-symbol"], desk.Refusals);
        Assert.All([desk.Last("p/b"), desk.Last("p")], forecast => Assert.Equal((true, "ZZZ", null), (forecast.Incomplete, forecast.MissingSymbols![0], forecast.Value)));
        Assert.False(desk.Position("p/b", "ZZZ", 0).Last("p").Incomplete);
    }

    [Fact]
    public void A_book_of_another_universe_is_incomplete_here_once_it_holds_something_here()
    {
        var desk = new Desk(Minutes("A")).Walk(30).Position("b", "ELSEWHERE", 5, claims: false);
        Assert.Empty(desk.Forecasts);
        Assert.Equal(["ELSEWHERE"], desk.Position("b", "A", 1).Last("b").MissingSymbols);
    }

    [Fact]
    public void An_empty_or_flat_book_has_zero_risk()
    {
        var desk = new Desk(Minutes("A", Book("empty"), Book("flat/long", ("A", 5)), Book("flat/short", ("A", -5)))).Walk(30);
        Assert.All([desk.Last("empty"), desk.Last("flat")], forecast => Assert.Equal([0, 0, 0], forecast.Risk.Select(figure => figure.Var + figure.Es)));
    }

    [Fact]
    public void A_forecast_stays_under_1_MB_whatever_the_positions_topic_names()
    {
        var desk = new Desk(Minutes("A")).Walk(30);
        foreach (var (i, symbol) in Enumerable.Range(0, 1000).SelectMany(i => new[] { (i, "A"), (i, $"{i}{new string('<', 190)}") }))
        {
            desk.Universe.Apply(new PositionSet($"p/{i}{new string('<', 190)}", symbol, i + 1, true, new($"{i}{symbol}", 0, 0, null, "")), desk);
        }

        var parent = desk.Refresh().Last("p");
        Assert.InRange(Json(parent).Length, 1, 900_000);
        Assert.Equal(parent.Risk[^1].Es, parent.Children!.Sum(child => child.Es), 1e-6);
    }

    [Fact]
    public void Books_beyond_the_limit_are_refused() =>
        Assert.Equal(["too-many-books"], new Desk(Minutes("A") with { MaxBooks = 2 }).Position("a", "A", 1).Position("b/c", "A", 1).Position("a", "A", 2).Refusals);

    [Fact]
    public void A_bar_is_scored_on_the_positions_at_its_start_and_the_day_on_the_trades()
    {
        var last = new Desk(Minutes("A", Book("b", ("A", 10)))).Close(100).Mark(101).Position("b", "A", 30).Close(103).Last("b");
        Assert.Equal(10 * 3, last.Pnl!.Value, 1e-9);
        Assert.Equal(10 * 3 + 20 * 2, last.DayPnl!.Value, 1e-9);
    }

    [Fact]
    public void A_position_that_the_journal_repeats_does_not_undo_a_later_one()
    {
        var desk = new Desk(Minutes("A")).Close(100);
        foreach (var offset in (int[])[1, 2, 1])
        {
            desk.Universe.Apply(new PositionSet("b", "A", offset, true, new("positions", 0, offset, null, "", Start)), desk);
        }

        Assert.Equal(200, desk.Refresh().Last("b").Value);
    }
}
