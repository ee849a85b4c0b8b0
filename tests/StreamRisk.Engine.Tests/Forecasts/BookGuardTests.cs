using StreamRisk.Contracts;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Messages;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Forecasts;

public class BookGuardTests
{
    private readonly Desk desk = new Desk(Minutes("A", Book("bad", ("A", 100)) with { Limits = new(Var: 1, Loss: 1e6) }, Book("good", ("A", 100)))).Walk(40);

    private IEnumerable<(string? Book, string State)> Failures => desk.Breaches.Where(breach => breach.Measure == "failure").Select(breach => (breach.Book, breach.State));

    [Fact]
    public void A_stress_test_that_overflows_for_one_book_is_unknown_there_with_a_breach_until_the_position_is_put_right()
    {
        desk.Restart(desk.Settings with { Stresses = [new("absurd", new Dictionary<string, double> { ["A"] = 1e150 })] });
        desk.Position("bad", "A", 1e200).Walk(3);
        Assert.True(desk.Last("bad") is { Stresses: [{ Pnl: null }], Risk.Count: 3 });
        Assert.NotNull(desk.Last("good").Stresses![0].Pnl);
        Assert.NotEmpty(Json(desk.Forecasts) + Json(desk.Breaches));
        Assert.Equal([("bad", BreachStates.Opened)], Failures);

        desk.Position("bad", "A", 100).Walk(1);
        Assert.Equal(desk.Last("good").Stresses![0].Pnl, desk.Last("bad").Stresses![0].Pnl);
        Assert.Equal([("bad", BreachStates.Opened), ("bad", BreachStates.Cleared)], Failures);
    }

    [Fact]
    public void A_forecast_that_cannot_be_written_is_replaced_by_one_without_figures_and_the_next_book_has_its_own()
    {
        desk.Position("bad", "A", 200).Position("good", "A", 200).Restart();
        desk.Universe.Refresh(desk.Now.AddSeconds(5), Watching.Prices, new Fussy(desk));
        Assert.True(desk.Last("bad") is { Incomplete: true, Value: null, DayPnl: null, Risk: [], Limits: [{ State: "breached" }, { State: "unknown" }] });
        Assert.Equal(200 * desk.Prices[0], desk.Last("good").Value);
        Assert.Equal([("bad", BreachStates.Opened)], Failures);
    }

    private sealed class Fussy(IEngineOutput output) : IEngineOutput
    {
        public void Forecast(Forecast forecast) => output.Forecast(forecast is { Book: "bad", Value: not null } ? throw new ArgumentException("It is no JSON.") : forecast);

        public void Breach(Breach breach) => output.Breach(breach);
    }
}
