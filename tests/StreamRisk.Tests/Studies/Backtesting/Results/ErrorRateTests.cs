using MathNet.Numerics.Distributions;
using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Tests.Monitor;
using static System.FormattableString;

namespace StreamRisk.Tests.Studies.Backtesting.Results;

/// <summary>How often a run rejects a model that is right, and one that is wrong. STREAMRISK_LONG gives many more runs.</summary>
public class ErrorRateTests(ITestOutputHelper log)
{
    private static int Runs(int shortForm) => Scenario.Long ? 10 * shortForm : shortForm;

    [Theory]
    [InlineData(1, 50, 5)]
    [InlineData(1, 250, 5)]
    [InlineData(1, 4000, 30)]
    [InlineData(1, 4000, 2.5)]
    [InlineData(10, 1000, 4)]
    [InlineData(100, 100, 4)]
    public void At_most_one_run_in_twenty_rejects_a_model_that_is_right(int books, int periods, double degrees)
    {
        var run = new SimulatedRun(books, periods, degrees, 1, 10);
        var grades = Enumerable.Range(0, Runs(200)).Select(seed => run.Verdicts((ulong)seed).ConvertAll(verdict => verdict.Grade)).ToList();
        var rate = grades.Average(ofRun => ofRun.Contains(Grade.Rejected) ? 1.0 : 0);
        var doubted = grades.SelectMany(ofRun => ofRun).Average(grade => grade == Grade.Reservations ? 1.0 : 0);
        log.WriteLine(Invariant($"{books} books, {periods} periods, t({degrees}): {rate:P1} of {Runs(200)} runs reject; {doubted:P1} of books have reservations"));
        Assert.InRange(rate, 0, 0.05);
    }

    [Fact]
    public void The_same_holds_for_whole_backtests_of_models_that_are_fitted_to_simulated_prices()
    {
        using var folder = new BacktestFolder();
        var config = folder.Temp.Write("risk.yaml", """
            symbols: [A, B, C]
            bar: 1d
            horizons: [1, 10]
            model: { estimation: mle, scenarios: 4096, refitEvery: 250 }
            books:
              long: { rebalanced: true, positions: { A: 1, B: 1, C: 1 } }
              short: { rebalanced: true, positions: { A: -1, B: -1, C: -1 } }
              pair: { rebalanced: true, positions: { A: 1, B: -1 } }
            """);
        bool Rejects(int seed)
        {
            folder.WritePrices(BacktestFolder.Walk(2001, seed: (ulong)seed));
            folder.Succeed("--config", config, "--train", "1000", "--models", "gas-vine,dcc");
            return folder.Json("metrics.json")["verdicts"]!.AsArray().Any(verdict => (string)verdict!["verdict"]! == "rejected");
        }

        var runs = Scenario.Long ? 20 : 1;
        var rejecting = Enumerable.Range(1, runs).Count(Rejects);
        log.WriteLine($"whole backtests: {rejecting} of {runs} runs reject");
        Assert.InRange(rejecting, 0, runs / 20);
    }

    [Fact]
    public void Twice_the_breaches_at_99_percent_are_found_too_bold() => AssertFound(Lean.TooBold, "2% breaches at 99%", new(10, 4000, 5, 1)
    {
        Error = (confidence, truth) => confidence.Level == 0.99 ? (StudentT.InvCDF(0, 1, 5, 0.98), truth.Es) : truth,
    });

    [Fact]
    public void A_var_twice_too_high_is_found_too_cautious() =>
        AssertFound(Lean.TooCautious, "twice the VaR", new(10, 500, 5, 1) { Error = (_, truth) => (2 * truth.Var, 2 * truth.Es) });

    [Fact]
    public void An_es_that_ignores_a_heavy_tail_is_found_too_bold() =>
        AssertFound(Lean.TooBold, "ES barely above VaR", new(10, 2000, 3, 1) { Error = (_, truth) => (truth.Var, 1.05 * truth.Var) });

    private void AssertFound(Lean lean, string error, SimulatedRun run)
    {
        var rate = Enumerable.Range(0, Runs(40)).Average(seed => run.Verdicts((ulong)seed)[0].RejectedAs == lean ? 1.0 : 0);
        log.WriteLine(Invariant($"{error}, on 1 of {run.Books} books over {run.Periods} periods: {rate:P1} of {Runs(40)} runs find it"));
        Assert.InRange(rate, 0.8, 1);
    }
}
