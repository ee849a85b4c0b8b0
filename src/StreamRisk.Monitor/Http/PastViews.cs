using Microsoft.AspNetCore.Http;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Monitor.Backtests;
using StreamRisk.Monitor.Boards;

namespace StreamRisk.Monitor.Http;

/// <summary>A scored period, at the highest confidence and first horizon.</summary>
internal sealed record HistoryPoint(DateTime Time, double Var, double Es, double Pnl)
{
    public static HistoryPoint Of(ScoredPeriod period) => new(period.Time, period.Outcome.Var, period.Outcome.Es, period.Outcome.Pnl);
}

/// <param name="Model">Null if there is no backtest.</param>
/// <param name="LeftOut">Symbols of the book that are missing from some or all of the periods.</param>
/// <param name="LeavesOutDerived">Some of those are options or bonds, which cannot be held through the past.</param>
/// <param name="Refusal">Why there is none, if one would mislead.</param>
internal sealed record BacktestView(string? Model, IReadOnlyList<HistoryPoint> Periods, IReadOnlyList<string> LeftOut, bool LeavesOutDerived = false, string? Refusal = null);

/// <summary>The routes that show a book's past: what was published, and before that what a backtest gives.</summary>
internal sealed class PastViews(BookFinder finder, Board board, ServedUniverses served, BookBacktests backtests)
{
    public IReadOnlyList<HistoryPoint> History(string? universe, string? book) => [.. Published(finder.UniverseOf(universe, book), book!).Select(HistoryPoint.Of)];

    public IReadOnlyList<DayPoint> Today(string? universe, string? book) => board[finder.UniverseOf(universe, book).Name]?.Today(book!) ?? [];

    public async Task<BacktestView> BacktestAsync(string? universe, string? book, CancellationToken abandoned)
    {
        var settings = finder.UniverseOf(universe, book);
        try
        {
            var past = await BacktestBeforeAsync(Published(settings, book!), settings, book!, abandoned);
            return past is { Refusal: null }
                ? new(past.Model, [.. past.Periods.Select(HistoryPoint.Of)], past.LeftOut, past.LeavesOutDerived)
                : new(Model: null, [], [], Refusal: past?.Refusal);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw new BookException(StatusCodes.Status503ServiceUnavailable, $"There is no backtest, because the history cannot be read. {error.Message}");
        }
    }

    public async Task<IResult> CsvAsync(string? universe, string? book, CancellationToken abandoned)
    {
        var settings = finder.UniverseOf(universe, book);
        var published = Published(settings, book!);
        BacktestedPast? backtest;
        try
        {
            backtest = await BacktestBeforeAsync(published, settings, book!, abandoned);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            // What was published does not depend on that file.
            backtest = null;
        }

        return Results.File(HistoryCsv.Write(settings, book!, backtest, published), "text/csv; charset=utf-8", "history.csv");
    }

    private static bool IsUnreadable(Exception error) => error is InputException or IOException;

    private ScoredPeriod[] Published(UniverseSettings universe, string book) => board[universe.Name]?.Past.Periods(book) ?? [];

    /// <summary>A backtest fills only the room that the published periods leave.</summary>
    private async Task<BacktestedPast?> BacktestBeforeAsync(ScoredPeriod[] published, UniverseSettings universe, string book, CancellationToken abandoned)
    {
        var room = PeriodLog.Length - published.Length;
        if (room == 0 || board[universe.Name] is not { Past.IsRestored: true, Failure: null } || !served.All.TryGetValue(universe.Name, out var running)
            || await backtests.OfAsync(running, book, abandoned) is not { } past)
        {
            return null;
        }

        var first = published is [var oldest, ..] ? oldest.Time : DateTime.MaxValue;
        return past with { Periods = [.. past.Periods.Where(period => period.Time < first).TakeLast(room)] };
    }
}
