using StreamRisk.Contracts;
using StreamRisk.Studies.Backtesting;
using StreamRisk.Studies.Backtesting.Plans;

namespace StreamRisk.Tests.Studies.Backtesting;

/// <summary>Runs a backtest within the test's process, and writes nothing.</summary>
internal static class Forecasting
{
    /// <summary>Those of the first model.</summary>
    public static List<Forecast> Of(BacktestRequest request)
    {
        var forecasts = new List<Forecast>();
        new Backtest(new Planner(request, TextWriter.Null).Plan(), new Progress<double>(), forecasts.Add).RunAsync(default).GetAwaiter().GetResult();
        return forecasts;
    }
}
