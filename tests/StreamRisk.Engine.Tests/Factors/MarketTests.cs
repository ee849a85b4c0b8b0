using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Factors;

public class MarketTests
{
    private static readonly UniverseSettings Two = Minutes("A B", Book("a", ("A", 100)), Book("both", ("A", 100), ("B", 100)));
    private static readonly DateTime AfterAnHour = Start.AddMinutes(60).AddTicks(1);

    [Fact]
    public void A_declared_split_is_no_loss_and_changes_no_risk()
    {
        var (plain, split) = (new Desk(Two).Walk(60), new Desk(Two with { Actions = [new("A", AfterAnHour, Split: 4)] }).Walk(60));
        var price = plain.Prices[0];
        plain.Close(price, 100).Close(price * 1.001, 100);
        split.Mark(price / 4 + 0.01, double.NaN);
        Assert.Equal(400 * 0.01, split.Last("a").Pnl!.Value, 1e-9);
        split.Close(price / 4, 100).Close(price * 1.001 / 4, 100);
        Assert.Equal(plain.Last("a").Value!.Value, split.Last("a").Value!.Value, 1e-9);
        Assert.Equal(plain.Last("a").Pnl!.Value, split.Last("a").Pnl!.Value, 1e-9);
        Assert.Equal(plain.Last("a").Risk[^1].Var, split.Last("a").Risk[^1].Var, 1e-4);
    }

    [Fact]
    public void A_position_counted_after_the_split_is_not_split_again()
    {
        var desk = new Desk(Two with { Actions = [new("A", Start.AddMinutes(1).AddTicks(1), Split: 4)] }).Close(100, 1).Mark(25, 1).Position("a", "A", 440).Close(25, 1);
        Assert.Equal(440 * 25, desk.Last("a").Value!.Value, 1e-9);
    }

    [Fact]
    public void A_cash_dividend_is_no_loss()
    {
        var desk = new Desk(Two).Close(100, 1);
        desk.Declare(new("A", desk.Now.AddTicks(1), Dividend: 2));
        Assert.Equal(100 * 0.5, desk.Close(98.5, 1).Last("a").Pnl!.Value, 1e-9);
    }

    [Fact]
    public void An_undeclared_split_opens_a_question_that_declaring_it_answers()
    {
        var desk = new Desk(Two).Walk(60);
        var value = desk.Last("a").Value!.Value;
        desk.Close(desk.Prices[0] / 2, desk.Prices[1]);
        Assert.Contains("2:1 split", Assert.Single(desk.Of(BreachKinds.Model)).Message);
        desk.Declare(new("A", AfterAnHour, Split: 2));
        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], desk.Of(BreachKinds.Model).Select(breach => breach.State));
        Assert.Equal(value, desk.Refresh().Last("a").Value!.Value, 1e-9);
    }

    [Fact]
    public void A_split_from_before_the_first_price_changes_no_configured_position()
    {
        var desk = new Desk(Two).Close(100, 1).Close(100, 1);
        desk.Declare(new("A", Start.AddDays(-30), Split: 4));
        Assert.Equal(10_000, desk.Close(100, 1).Last("a").Value);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_split_in_the_history_adjusts_its_returns_if_they_need_it_and_no_position(double earlyFactor)
    {
        double Price(int bar) => (100 + Math.Sin(bar)) * (bar <= 60 ? earlyFactor : 1);
        var (clean, split) = (Warmed(Two, bar => 100 + Math.Sin(bar)), Warmed(Two with { Actions = [new("A", AfterAnHour, Split: 4)] }, Price));
        Assert.Equal(clean.Last("a").Value, split.Last("a").Value);
        Assert.Equal(clean.Last("a").Risk[^1].Var, split.Last("a").Risk[^1].Var, 1e-4);
    }

    [Fact]
    public void The_move_from_an_old_history_to_the_first_live_price_is_no_return()
    {
        var desk = Warmed(Two, bar => 100 + 0.1 * Math.Sin(bar));
        var before = desk.Last("a").Risk[^1].Var;
        desk.Now = Start.AddYears(1);
        Assert.Null(desk.Close(60, 60).Last("a").Pnl);
        Assert.Empty(desk.Breaches);
        Assert.Equal(0.6, desk.Last("a").Risk[^1].Var / before, 0.01);
    }

    [Fact]
    public void A_silent_symbol_is_carried_and_listed_and_keeps_its_risk()
    {
        var desk = new Desk(Two).Walk(60);
        var before = desk.Last("a");
        for (var bar = 0; bar < 300; bar++)
        {
            desk.Close(double.NaN, 100 + 0.1 * Math.Sin(bar));
        }

        Assert.Equal(["A"], desk.Last("both").StaleSymbols);
        Assert.Equal(before.Value, desk.Last("a").Value);
        Assert.InRange(desk.Last("a").Risk[^1].Var / before.Risk[^1].Var, 1, 2.1);
    }

    [Fact]
    public void A_symbol_with_no_price_yet_makes_its_books_say_so()
    {
        var desk = new Desk(Two);
        for (var bar = 0; bar < 40; bar++)
        {
            desk.Close(100 + 0.1 * Math.Sin(bar), double.NaN);
        }

        var both = desk.Last("both");
        Assert.Equal((true, "B", "B", null, ModelStatuses.Warming), (both.Incomplete, both.MissingSymbols![0], both.StaleSymbols[0], both.Value, both.Model.Status));
        Assert.Equal(ModelStatuses.Ok, desk.Last("a").Model.Status);
    }

    [Fact]
    public void Absurd_prices_give_no_message_that_cannot_be_written()
    {
        var desk = new Desk(Two with { WatchSplits = false }).Walk(40).Close(1e30, 1e-30).Close(1e-30, 1e30).Mark(1e30, 1e30).Walk(5);
        Assert.DoesNotContain("Infinity", Json(desk.Forecasts) + Json(desk.Breaches));
    }

    private static Desk Warmed(UniverseSettings settings, Func<int, double> price)
    {
        var desk = new Desk(settings) { Now = Start.AddMinutes(100) };
        desk.Universe.Warm(Enumerable.Range(1, 100).SelectMany(bar => new Tick[] { new(0, Start.AddMinutes(bar), price(bar)), new(1, Start.AddMinutes(bar), 100 + Math.Cos(bar)) }), (in Tick _, string _, string why) => Assert.Fail(why));
        desk.Settle();
        return desk;
    }
}
