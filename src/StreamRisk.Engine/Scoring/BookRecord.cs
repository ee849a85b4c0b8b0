using StreamRisk.Engine.Books;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Engine.Scoring;

/// <summary>One model's forecast for a period that has not ended. <paramref name="Var"/> and <paramref name="Es"/> go by confidence.</summary>
/// <param name="Warned">A warning has gone out that the loss is beyond the VaR.</param>
internal sealed record Promise(string Model, int Horizon, ModelStatus Status, string? ForecastId, Exposures Exposures, double[] Var, double[] Es, bool Warned = false);

internal sealed record SeriesState(Series Series, float[] Outcomes);

internal sealed record BookRecordState(IReadOnlyList<Promise> Promises, IReadOnlyList<SeriesState> Trailing, Health Health);

/// <summary>A book's track record: the forecasts that await their outcome, and the trailing outcomes.</summary>
internal sealed class BookRecord(int window, BookRecordState? saved, SymbolMap map)
{
    public List<Promise> Promises { get; } =
        [.. from promise in saved?.Promises ?? [] let moved = promise.Exposures.Move(map) where moved is not null select promise with { Exposures = moved }];

    public Dictionary<Series, TrailingWindow> Trailing { get; } =
        (saved?.Trailing ?? []).ToDictionary(state => state.Series, state => new TrailingWindow(window, state.Outcomes));

    public Health Health { get; set; } = saved?.Health ?? new();

    public ReadOnlySpan<Outcome> Outcomes(Series series) => Trailing.TryGetValue(series, out var trailing) ? trailing.Outcomes : [];

    public void Add(Series series, Outcome outcome) => (Trailing.TryGetValue(series, out var trailing) ? trailing : Trailing[series] = new(window)).Add(outcome);

    public BookRecordState Save() => new([.. Promises], [.. Trailing.Select(pair => new SeriesState(pair.Key, pair.Value.Save()))], Health);
}
