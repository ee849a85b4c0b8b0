using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Files;
using StreamRisk.Monitor.Backtests;

namespace StreamRisk.Monitor.Http;

/// <summary>A book's past forecasts and P&amp;L as a table, oldest first. Each row says all that is needed to read it.</summary>
internal static class HistoryCsv
{
    private static readonly string[] Header =
    [
        "time", "universe", "book", "source", "horizon", "horizon_bars", "confidence", "currency", "var", "es", "pnl", "exception",
        "backtest_model", "backtest_leaves_out",
    ];

    public static byte[] Write(UniverseSettings universe, string book, BacktestedPast? backtest, IEnumerable<ScoredPeriod> published)
    {
        var basis = LogBasis.Of(universe);
        var horizon = HorizonName.Of(basis.Horizon, universe.Schedule.Length);
        using var bytes = new MemoryStream();
        using (var csv = new CsvWriter(new StreamWriter(bytes), Header))
        {
            void Rows(IEnumerable<ScoredPeriod> periods, string source, string? model, IEnumerable<string> leftOut)
            {
                foreach (var (time, outcome) in periods)
                {
                    csv.Row(
                        time, universe.Name, book, source, horizon.Name, horizon.Bars, basis.Confidence, basis.Currency,
                        outcome.Var, outcome.Es, outcome.Pnl, outcome.Breached, model, string.Join(' ', leftOut));
                }
            }

            Rows(backtest?.Periods ?? [], "backtest", backtest?.Model, backtest?.LeftOut ?? []);
            Rows(published, "live", model: null, leftOut: []);
        }

        return bytes.ToArray();
    }
}
