using MathNet.Numerics.Distributions;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Boards;
using static StreamRisk.Monitor.Metrics.MonitorMetrics;

namespace StreamRisk.Monitor.Metrics;

/// <summary>Each book's latest forecast. Amounts are in its universe's currency.</summary>
internal sealed class BookGauges(GaugeSweep gauges)
{
    private const int Contributors = 5;
    private const int RecentPeriods = 20;

    private readonly GaugeSweep.Setter
        valueAtRisk = gauges.Define("var", "Value at Risk, as a positive loss.", "universe", "book", "confidence", "horizon"),
        es = gauges.Define("es", "Expected Shortfall, as a positive loss.", "universe", "book", "confidence", "horizon"),
        value = gauges.Define("book_value", "Net value of the positions, to which a future adds 0.", "universe", "book"),
        pnl = gauges.Define("pnl", "P&L of the last bar, or of the open bar so far.", "universe", "book"),
        dayPnl = gauges.Define("day_pnl", "P&L of the trading day so far.", "universe", "book"),
        incomplete = gauges.Define("book_incomplete", "1 when the figures leave out a position.", "universe", "book"),
        diversification = gauges.Define("diversification_es", "The ES of a parent's parts, less its own.", "universe", "book"),
        contribution = gauges.Define("contribution_es", "Component ES of the five largest contributors.", "universe", "book", "symbol"),
        limit = gauges.Define("limit", "A configured limit.", "universe", "book", "measure"),
        limitUse = gauges.Define("limit_use_ratio", "The measure over its limit.", "universe", "book", "measure"),
        limitUnknown = gauges.Define("limit_unknown", "1 while the measure is unknown, or leaves something out.", "universe", "book", "measure"),
        stress = gauges.Define("stress_pnl", "P&L of a standing stress test.", "universe", "book", "stress"),
        stressIncomplete = gauges.Define("stress_incomplete", "1 when that P&L is unknown, or leaves out a position.", "universe", "book", "stress"),
        exceptions = gauges.Define("recent_exceptions", "Exceptions at the highest confidence in the last 20 scored periods.", "universe", "book"),
        cluster = gauges.Define("recent_exceptions_p_value", "The chance of at least that many under a correct model.", "universe", "book");

    private readonly GreekGauges greeks = new(gauges);

    public static double ChanceOfAtLeast(int exceptions, double confidence) =>
        Math.Min(1, Enumerable.Range(exceptions, RecentPeriods - exceptions + 1).Sum(count => Binomial.PMF(1 - confidence, RecentPeriods, count)));

    public void Write(UniverseBoard board)
    {
        foreach (var forecast in board.Forecasts)
        {
            Write(forecast);
            greeks.Write(forecast);
            if (board.Past.IsRestored)
            {
                WriteExceptions(board, forecast.Book);
            }
        }
    }

    private void WriteExceptions(UniverseBoard board, string book)
    {
        var count = board.Past.Periods(book).TakeLast(RecentPeriods).Count(period => period.Outcome.Breached);
        exceptions(count, board.Settings.Name, book);
        cluster(ChanceOfAtLeast(count, board.Settings.Confidences[^1].Level), board.Settings.Name, book);
    }

    private void Write(Forecast forecast)
    {
        var (universe, book) = (forecast.Universe, forecast.Book);
        value(forecast.Value, universe, book);
        pnl(forecast.Pnl, universe, book);
        dayPnl(forecast.DayPnl, universe, book);
        incomplete(Flag(forecast.Incomplete), universe, book);
        diversification(forecast.Diversification?.Es, universe, book);
        foreach (var figure in forecast.Risk)
        {
            valueAtRisk(figure.Var, universe, book, Label(figure.Confidence), Label(figure.Horizon));
            es(figure.Es, universe, book, Label(figure.Confidence), Label(figure.Horizon));
        }

        foreach (var part in forecast.Contributions.OrderByDescending(part => Math.Abs(part.Es)).Take(Contributors))
        {
            contribution(part.Es, universe, book, part.Symbol);
        }

        foreach (var use in forecast.Limits ?? [])
        {
            var unknown = use.State == "unknown";
            limit(use.Limit, universe, book, use.Measure);
            limitUnknown(Flag(unknown), universe, book, use.Measure);
            limitUse(use.Limit > 0 && !unknown ? use.Observed / use.Limit : null, universe, book, use.Measure);
        }

        foreach (var result in forecast.Stresses ?? [])
        {
            stress(result.Pnl, universe, book, result.Name);
            stressIncomplete(Flag(result.Incomplete || result.Pnl is null), universe, book, result.Name);
        }
    }
}
