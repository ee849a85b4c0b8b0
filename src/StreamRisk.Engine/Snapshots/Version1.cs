using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Engine.Snapshots;

/// <summary>The parts of a universe's snapshot of version 1 that have since changed their form.</summary>
internal static class Version1
{
    public sealed record Whole(
        IReadOnlyList<string> Symbols,
        string BarLength,
        Bar? Last,
        bool ForecastOwed,
        BarQueueState Bars,
        Quotations Market,
        IReadOnlyList<Jumps> Splits,
        Tree Books,
        ModelSetState Models,
        Scoring Scores,
        RiskChangesState Changes,
        OpenBreachesState Breaches,
        IReadOnlyDictionary<string, LastApplied> Applied);

    /// <param name="Actions">Those that no closed bar had yet shown.</param>
    public sealed record Quotations(IReadOnlyList<Quote> Quotes, IReadOnlyList<CorporateAction> Actions, DateTime? HistoryEnd);

    /// <param name="Price">At the last close. 0 before the first tick.</param>
    /// <param name="Silent">The number of bars closed since.</param>
    public sealed record Quote(double Price, DateTime Time, int Silent, bool Detached);

    /// <param name="Size">The mean size of recent returns.</param>
    public sealed record Jumps(double Size, int Returns, SuspectedSplit? Suspect);

    public sealed record SuspectedSplit(double Ratio, double Return, DateTime From, DateTime To);

    public sealed record Tree(IReadOnlyList<Branch> Books, IReadOnlyDictionary<string, Dictionary<string, double>> Strays);

    /// <param name="Positions">In the shares of the last close.</param>
    public sealed record Branch(string Name, IReadOnlyDictionary<string, double> Positions, IReadOnlyDictionary<string, double>? Configured, Sums Ledger);

    /// <summary>Each includes the book's children.</summary>
    /// <param name="Held">The money in each symbol at the last close.</param>
    /// <param name="Traded">The P&amp;L that positions taken during the open bar did not earn.</param>
    /// <param name="Bar">Of the last closed bar, on the positions held at its start.</param>
    /// <param name="Actual">Of the last closed bar, with its trades.</param>
    public sealed record Sums(Exposures? Held, double Traded, double? Bar, double? Actual, double? Day);

    /// <param name="Bars">A period of h bars began at each multiple of h.</param>
    /// <param name="Returns">By horizon and symbol, the log return of the open period so far.</param>
    public sealed record Scoring(long Bars, double[] Confidences, IReadOnlyDictionary<int, double[]> Returns, IReadOnlyDictionary<string, TrackRecord> Books);

    public sealed record TrackRecord(IReadOnlyList<OpenForecast> Promises, IReadOnlyList<SeriesState> Trailing, Health Health);

    public sealed record OpenForecast(string Model, int Horizon, ModelStatus Status, string? ForecastId, Exposures Exposures, double[] Var, double[] Es, bool Warned);
}
