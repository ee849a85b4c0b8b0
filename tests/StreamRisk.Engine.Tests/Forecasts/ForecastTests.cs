using StreamRisk.Contracts;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Models.Specification;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Forecasts;

public class ForecastTests
{
    private static readonly UniverseSettings Quick = Minutes("A B", Book("p/b", ("A", 100), ("B", -40)), Book("p/c", ("B", 100)));
    private static readonly UniverseSettings Vine = Quick with { Model = new() { Scenarios = 2048 } };

    [Fact]
    public void Without_history_the_status_is_warming_and_the_real_model_takes_over_by_250_bars()
    {
        var desk = new Desk(Vine).Walk(250);
        Assert.Equal((ModelStatuses.Warming, 0), (desk.Forecasts[0].Model.Status, desk.Forecasts[0].Risk.Count));
        Assert.Equal(new ModelInfo(Vine.Model.Name, 1, ModelStatuses.Ok), desk.Last("p/b").Model);
        Assert.All(desk.Last("p/b").Risk, figure => Assert.InRange(figure.Var, figure.VarInterval![0], figure.VarInterval[1]));
    }

    [Fact]
    public void Changing_a_later_tick_never_changes_an_earlier_forecast()
    {
        var (one, other) = (new Desk(Vine).Walk(215).Walk(60, seed: 2), new Desk(Vine).Walk(215).Walk(60, seed: 3));
        Assert.Equal(Json(one.Forecasts[..(3 * 215)]), Json(other.Forecasts[..(3 * 215)]));
        Assert.NotEqual(Json(one.Forecasts[3 * 215]), Json(other.Forecasts[3 * 215]));
    }

    [Fact]
    public void On_old_data_a_due_fit_is_waited_for()
    {
        var (prompt, slow) = (new Desk(Vine).Walk(230), new Desk(Vine) { FitIsDone = _ => false }.Walk(230));
        Assert.False(slow.Universe.Settled);
        slow.FitIsDone = _ => true;
        slow.Settle();
        Assert.Equal(Json(prompt.Forecasts), Json(slow.Forecasts));
    }

    [Fact]
    public void On_live_data_the_last_good_model_goes_on_and_says_so()
    {
        var desk = new Desk(Vine) { LateFit = LateFit.IsPassedOver }.Walk(230);
        desk.FitIsDone = _ => false;
        Assert.Equal((ModelStatuses.Stale, 1), (desk.Walk(60, seed: 2).Last("p").Model.Status, desk.Last("p").Model.Version));
        desk.FitIsDone = _ => true;
        Assert.Equal((ModelStatuses.Ok, 2), (desk.Walk(1).Last("p").Model.Status, desk.Last("p").Model.Version));
    }

    [Fact]
    public void Live_forecasts_and_questions_change_no_bar_forecast()
    {
        var (quiet, busy) = (new Desk(Vine).Walk(215), new Desk(Vine).Walk(215));
        var prices = busy.Prices.ToArray();
        busy.Mark(100.2, 99.9).Universe.Inquiries.Stress(new("s", new Dictionary<string, double> { ["A"] = -0.01 }, true), busy.Universe.Books.Find("p")!);
        busy.Prices = prices;
        Assert.Equal(Json(quiet.Walk(3).Last("p")), Json(busy.Walk(3).Last("p")));
    }

    [Theory]
    [InlineData("p/b")]
    [InlineData("p")]
    public void A_what_if_changes_nothing_and_equals_the_forecast_after_the_trade_is_made(string book)
    {
        var desk = new Desk(Vine).Walk(215).Mark(100.1, 100.2);
        var (state, live) = (Stored.Write(desk.Universe.Save()), desk.Last(book));
        var (before, after) = desk.Universe.Inquiries.WhatIf(desk.Universe.Books.Find(book)!, new Dictionary<string, double> { ["A"] = 500 });
        Assert.Equal(state, Stored.Write(desk.Universe.Save()));
        Assert.Equal(Json(live with { Id = "" }), Json(before with { Id = "" }));
        var real = desk.Position(book, "A", book == "p" ? 500 : 600).Last(book);
        Assert.Equal(real.DayPnl!.Value, after.DayPnl!.Value, 1e-9);
        Assert.Equal(Json(real with { Id = "", DayPnl = 0 }), Json(after with { Id = "", DayPnl = 0 }));
    }

    [Fact]
    public void Incremental_risk_is_what_closing_the_position_takes_away()
    {
        var desk = new Desk(Quick).Walk(60);
        var whole = desk.Universe.Inquiries.Attribute(desk.Universe.Books.Find("p/b")!);
        var rest = desk.Position("p/b", "A", 0).Last("p/b").Risk[^1];
        Assert.Equal(whole.Risk[^1].Var - rest.Var, whole.Contributions[0].IncrementalVar!.Value, 1e-9);
        Assert.Equal(whole.Risk[^1].Es - rest.Es, whole.Contributions[0].IncrementalEs!.Value, 1e-9);
    }

    [Fact]
    public void The_change_between_bars_adds_up_and_doubled_positions_explain_the_old_risk()
    {
        var desk = new Desk(Quick).Walk(60);
        var before = desk.Last("p/b").Risk[^1];
        var after = desk.Position("p/b", "A", 200).Position("p/b", "B", -80).Walk(1).Last("p/b");
        var change = after.Change!;
        Assert.Equal(before.Es, change.Positions.Es, 1e-6);
        Assert.Equal(after.Risk[^1].Var - before.Var, change.Positions.Var + change.Prices.Var + change.Volatility.Var + change.Dependence.Var, 1e-9);
    }

    [Fact]
    public void In_a_book_of_one_symbol_a_shock_changes_the_risk_through_volatility()
    {
        var desk = new Desk(Quick).Walk(60);
        var change = desk.Close(desk.Prices[0], desk.Prices[1] * 0.99).Last("p/c").Change!;
        Assert.Equal(0, change.Positions.Es);
        Assert.True(change.Prices.Es < 0 && change.Volatility.Es > 20 * Math.Abs(change.Dependence.Es), Json(change));
    }

    [Fact]
    public void A_fixed_stress_moves_only_its_symbols_and_a_conditional_one_moves_the_rest_by_their_regression()
    {
        var shock = new Dictionary<string, double> { ["A"] = -0.002 };
        var desk = new Desk(Vine with { Stresses = [new("fixed", shock), new("conditional", shock, true)] }).Walk(900);
        Assert.Equal(-0.002 * 100 * desk.Prices[0], desk.Last("p/b").Stresses![0].Pnl!.Value, 1e-9);
        Assert.Equal(0, desk.Last("p/c").Stresses![0].Pnl);
        Assert.Equal(0.5, desk.Last("p/c").Stresses![1].Pnl!.Value / (-0.002 * 100 * desk.Prices[1]), 0.15);
    }

    [Fact]
    public void Longer_horizons_are_scored_on_periods_that_do_not_overlap()
    {
        var desk = new Desk(Quick with { Horizons = [1, 5], Challengers = [new() { Kind = ModelKind.Hs }] }).Walk(101);
        var values = desk.Forecasts.Where(forecast => forecast.Book == "p/c").ToDictionary(forecast => forecast.AsOf, forecast => forecast.Value!.Value);
        foreach (var model in (string[])["ewma", "hs"])
        {
            var scores = desk.Scores.FindAll(score => score is { Book: "p/c", Horizon: 5, Confidence.Level: 0.99 } && score.Model == model);
            Assert.InRange(scores.Count, 10, 20);
            Assert.All(scores.Zip(scores.Skip(1)), pair => Assert.Equal(TimeSpan.FromMinutes(5), pair.Second.Time - pair.First.Time));
            Assert.All(scores, score => Assert.Equal(values[score.Time] - values[score.Time.AddMinutes(-5)], score.Outcome.Pnl, 1e-8));
        }
    }
}
