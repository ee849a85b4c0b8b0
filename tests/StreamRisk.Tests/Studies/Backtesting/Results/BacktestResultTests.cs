using StreamRisk.Contracts;
using StreamRisk.Models.Rolling;
using StreamRisk.Studies.Backtesting.Output;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Studies.Backtesting.Report;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Tests.Studies.Backtesting.Results;

public sealed class BacktestResultTests : IDisposable
{
    private readonly BacktestFolder folder = new();
    private readonly BacktestRequest request;
    private readonly UniversePlan plan;
    private readonly ModelResult model;

    public BacktestResultTests()
    {
        request = new(new(folder.Prices)) { Config = folder.Temp.Write("c.yaml", "symbols: [A]\nbar: 1d\nmodel: hs\nconfidence: 0.99\nbooks: {}\n") };
        plan = new Planner(request, TextWriter.Null).Plan()[0];
        model = new(plan, plan.Contenders[0], prefix: "", published: null);
    }

    private UniverseResult Universe => new(plan, [model]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Books_may_be_scored_on_different_numbers_of_periods()
    {
        Play("daily", day => true);
        Play("once", day => day == 7);
        Play("weekly", day => day % 7 == 0);
        Play("never", day => false);
        var result = new BacktestResult([Universe]);
        var manifest = Manifest.Begin(SourceFile.Of(plan.File), RunSettings.Of(request, [plan]));
        using (var output = new OutputFolder(folder.Out, manifest))
        {
            new ResultFiles(result, output).Write([]);
            new BacktestReport(result, manifest, []).Write(output);
            output.Commit();
        }

        Assert.Equal([("daily", "70"), ("once", "1"), ("weekly", "10")], folder.Csv("backtest_summary.csv").Select(row => (row["book"], row["observations"])));
        Assert.Equal(81, folder.Csv("var_es_timeseries.csv").Count);
        Assert.EndsWith("of: never.", Assert.Single(Universe.Caveats));
    }

    [Fact]
    public void Prices_in_doubt_are_warned_of_and_a_models_health_is_not()
    {
        Array.ForEach(["price", "health", "split"], Alarm);
        Assert.Equal(["About price.", "About split."], Universe.Caveats);
    }

    [Fact]
    public void Beyond_twenty_they_are_counted()
    {
        Array.ForEach([.. Enumerable.Repeat("price", 23)], Alarm);
        Assert.Equal("default has 3 further prices in doubt.", Universe.Caveats.Last());
    }

    private void Alarm(string measure) => model.Breach(new()
    {
        Id = measure,
        Kind = BreachKinds.Model,
        State = BreachStates.Opened,
        Universe = "default",
        Time = plan.File.First,
        Measure = measure,
        Message = $"About {measure}.",
    });

    private void Play(string book, Func<int, bool> isScored)
    {
        for (var day = 0; day < 70; day++)
        {
            var time = plan.File.First.AddDays(day);
            model.Forecast(new()
            {
                Id = book,
                Kind = ForecastKinds.Bar,
                Universe = "default",
                Book = book,
                AsOf = time,
                Currency = "USD",
                Model = new("hs", 0, ModelStatuses.Ok),
                Risk = [new(1, 0.99, 2, 3)],
                Contributions = [new("A", 100, 3)],
            });
            if (isScored(day))
            {
                model.Scored(new(book, "hs", Main: true, ModelStatus.Ok, Horizon: 1, plan.Settings.Confidences[0], time, new(Var: 2, Es: 3, Pnl: -1)));
            }
        }
    }
}
