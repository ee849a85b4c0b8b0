using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Models.Specification;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Breaches;

public class BreachTests
{
    [Fact]
    public void A_fall_of_ten_percent_is_scored_against_the_forecast_of_the_bar_before()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 100)))).Walk(60);
        var before = desk.Last("b");
        var breach = desk.Close(desk.Prices[0] * 0.9).Of(BreachKinds.VarException)[^1];
        Assert.Equal((before.Id, before.Risk[^1].Var, 0.99, desk.Now), (breach.ForecastId, breach.Threshold, breach.Confidence, breach.Time));
        Assert.Equal(before.Value!.Value / 10, breach.Observed!.Value, 1e-9);
    }

    [Fact]
    public void A_limit_opens_once_and_clears_once_however_the_figure_wavers_around_it()
    {
        var desk = new Desk(Minutes("A B", Book("b", ("A", 100))) with { Books = [Book("b", ("A", 1)) with { Limits = new(Var: 1000) }] }).Walk(60);
        var perShare = desk.Last("b").Risk[^1].Var;
        foreach (var share in (double[])[0.5, 0.85, 0.79, 1.01, 0.99, 1.02, 0.96, 0.94, 0.99, 0.7])
        {
            desk.Position("b", "A", 1000 * share / perShare);
        }

        var events = desk.Breaches.Where(breach => breach.State != BreachStates.Occurred).ToList();
        Assert.Equal(
            [("limit-warning", "opened", 850), ("limit", "opened", 1010), ("limit", "cleared", 940), ("limit-warning", "cleared", 700)],
            events.Select(breach => (breach.Kind, breach.State, Math.Round(breach.Observed!.Value))));
        Assert.Equal(4, events.DistinctBy(breach => breach.Id).Count());
    }

    [Fact]
    public void A_loss_limit_opens_within_the_bar_and_names_the_largest_losers()
    {
        var desk = new Desk(Minutes("A B C", Book("b", ("A", 10), ("B", 50), ("C", 10)) with { Limits = new(Loss: 50) })).Close(100, 100, 100).Mark(99, 99, 100.5);
        var breach = Assert.Single(desk.Of(BreachKinds.Limit));
        Assert.Equal(55, breach.Observed!.Value, 1e-9);
        Assert.Equal(["B", "A"], breach.Contributors!.Select(each => each.Symbol));
    }

    [Fact]
    public void The_limit_on_a_days_loss_adds_up_its_bars_and_clears_on_the_next_day()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 10)) with { Limits = new(DayLoss: 25) })).Close(100).Close(99).Close(98).Close(97).Close(97);
        desk.Now = Start.AddDays(1);
        Assert.Equal([("opened", Start.AddMinutes(4)), ("cleared", Start.AddDays(1).AddMinutes(1))], desk.Close(97).Of(BreachKinds.Limit).Select(breach => (breach.State, breach.Time)));
    }

    [Fact]
    public void A_daily_universe_warns_once_when_the_days_loss_passes_its_VaR_before_the_close()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 100))) with { Schedule = new ContinuousSchedule(BarLength.Day) }).Walk(60, volatility: 0.01);
        var (close, promised) = (desk.Prices[0], desk.Last("b"));
        Assert.False(desk.Mark(close * 0.999).Last("b").LossBeyondVar);
        var live = desk.Mark(close * 0.92).Mark(close * 0.9).Last("b");
        Assert.Equal((ForecastKinds.Live, true), (live.Kind, live.LossBeyondVar));
        Assert.Equal(-10 * close, live.Pnl!.Value, 1e-9);
        Assert.Equal(promised.Risk[^1].Var, Assert.Single(desk.Of(BreachKinds.VarWarning)).Threshold);
    }

    [Fact]
    public void An_unhealthy_model_opens_one_breach_and_clears_it_on_recovery()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 100))) with { Model = new() { Kind = ModelKind.Hs }, HealthWindow = 200 });
        desk.Walk(400, seed: 1);
        for (var step = 1; step <= 10; step++)
        {
            desk.Walk(10, seed: (ulong)(step + 1), volatility: 0.001 * Math.Pow(1.4, step));
        }

        Assert.Equal([BreachStates.Opened], desk.Of(BreachKinds.Model).Select(breach => breach.State));
        desk.Walk(400, seed: 20, volatility: 0.01);
        Assert.Equal([BreachStates.Opened, BreachStates.Cleared], desk.Of(BreachKinds.Model).Select(breach => breach.State));
    }
}
