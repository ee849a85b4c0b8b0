using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;

namespace StreamRisk.Engine.Scoring;

internal sealed record SeriesState(Series Series, float[] Outcomes);

internal sealed record BookRecordState(IReadOnlyList<Period> Periods, IReadOnlyList<SeriesState> Trailing, Health Health);

/// <summary>A book's track record: the forecasts that await their outcome, and the trailing outcomes.</summary>
internal sealed class BookRecord(int window, BookRecordState? saved, SymbolMap map)
{
    /// <summary>By horizon.</summary>
    public SortedList<int, Period> Periods { get; } = new((saved?.Periods ?? []).Select(period => period.Move(map)).OfType<Period>().ToDictionary(period => period.Horizon));

    public Dictionary<Series, TrailingWindow> Trailing { get; } =
        (saved?.Trailing ?? []).ToDictionary(state => state.Series, state => new TrailingWindow(window, state.Outcomes));

    public Health Health { get; set; } = saved?.Health ?? new();

    public ReadOnlySpan<Outcome> Outcomes(Series series) => Trailing.TryGetValue(series, out var trailing) ? trailing.Outcomes : [];

    public void Add(Series series, Outcome outcome) => (Trailing.TryGetValue(series, out var trailing) ? trailing : Trailing[series] = new(window)).Add(outcome);

    public BookRecordState Save() => new([.. Periods.Values], [.. Trailing.Select(pair => new SeriesState(pair.Key, pair.Value.Save()))], Health);
}
