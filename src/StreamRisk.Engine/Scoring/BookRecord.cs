using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;

namespace StreamRisk.Engine.Scoring;

/// <param name="Logged">So many outcomes follow these. They are the latest of the book's log, and are not stored twice.</param>
internal sealed record SeriesState(Series Series, float[] Outcomes, int Logged = 0);

internal sealed record BookRecordState(IReadOnlyList<Period> Periods, IReadOnlyList<SeriesState> Trailing, Health Health, PeriodLogState? Log = null);

/// <summary>A book's track record: the forecasts that await their outcome, the trailing outcomes, and the log of the latest.</summary>
internal sealed class BookRecord
{
    private readonly int window;

    public BookRecord(int window, BookRecordState? saved, SymbolMap map)
    {
        this.window = window;
        var logged = saved?.Log?.Unpack() ?? [];
        Periods = new((saved?.Periods ?? []).Select(period => period.Move(map)).OfType<Period>().ToDictionary(period => period.Horizon));
        Health = saved?.Health ?? new();
        Log = new(logged);
        foreach (var state in saved?.Trailing ?? [])
        {
            Trailing[state.Series] = new(window, state.Outcomes);
            foreach (var period in logged[^state.Logged..])
            {
                Add(state.Series, period.Outcome);
            }
        }
    }

    /// <summary>By horizon.</summary>
    public SortedList<int, Period> Periods { get; }

    public Dictionary<Series, TrailingWindow> Trailing { get; } = [];

    public Health Health { get; set; }

    public PeriodLog Log { get; set; }

    public ReadOnlySpan<Outcome> Outcomes(Series series) => Trailing.TryGetValue(series, out var trailing) ? trailing.Outcomes : [];

    public void Add(Series series, Outcome outcome) => (Trailing.TryGetValue(series, out var trailing) ? trailing : Trailing[series] = new(window)).Add(outcome);

    public BookRecordState Save()
    {
        var logged = Log.ToArray();
        var trailing = from pair in Trailing
                       let shared = pair.Value.CountSharedWith(logged)
                       select new SeriesState(pair.Key, pair.Value.Save(withoutLatest: shared), shared);
        return new([.. Periods.Values], [.. trailing], Health, Log.Save());
    }
}
