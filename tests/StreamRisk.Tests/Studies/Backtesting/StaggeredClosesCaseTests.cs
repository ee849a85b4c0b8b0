using StreamRisk.Contracts;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Studies.Backtesting;

/// <summary>One asset, whose daily closes are taken in Tokyo and 15 hours later in New York, with no calendar declared.</summary>
public class StaggeredClosesCaseTests
{
    private static readonly Lazy<List<Forecast>> Forecasts = new(() => Forecasting.Of(new BacktestRequest(new(Case("prices.csv"))) { Config = Case("risk.yaml") }));

    // The right figures are from a million draws of the process that made the prices.
    [Theory]
    [InlineData("long", 139_508)]
    [InlineData("hedged", 26_077)]
    public void The_ten_day_var_is_that_of_the_true_process_and_lies_in_its_interval(string book, double right)
    {
        var risk = Last(book).Risk.Single(risk => risk is { Horizon: 10, Confidence: 0.99 });
        Assert.InRange(risk.Var / right, 0.9, 1.1);
        Assert.InRange(risk.Var, risk.VarInterval![0], risk.VarInterval[1]);
    }

    [Fact]
    public void The_contributions_to_the_hedged_book_add_up()
    {
        var forecast = Last("hedged");
        Assert.Equal(forecast.Risk[^1].Es, forecast.Contributions.Sum(part => part.Es), 0.01);
    }

    private static string Case(string name) => Repository.Shared($"cases/books/non-synchronous-closes/{name}");

    private static Forecast Last(string book) => Forecasts.Value.Last(forecast => forecast.Book == book && forecast.Kind == ForecastKinds.Bar);
}
