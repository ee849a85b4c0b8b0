using StreamRisk.Contracts;
using StreamRisk.Monitor.Boards;

namespace StreamRisk.Monitor.Http;

internal sealed record ModelsView(IReadOnlyList<SeriesStatistics> Scores, IReadOnlyList<ModelFit> Fits);

/// <summary>The routes that show what has been published.</summary>
internal sealed class Views(BookFinder finder, TrailingStatistics trailing)
{
    public IReadOnlyList<Forecast> Forecasts(string? universe, string? book) =>
        [.. finder.Boards(universe, book).SelectMany(each => each.Forecasts).Where(forecast => book is null || forecast.Book == book)];

    public IReadOnlyList<Breach> Breaches(string? universe, string? book) =>
        [.. finder.Boards(universe, book).SelectMany(each => each.Breaches).Where(breach => book is null || breach.Book == book)];

    public ModelsView Models(string? universe, string? book) => new(
        [.. trailing.All().Where(series => (universe is null || series.Universe == universe) && (book is null || series.Book == book))],
        [.. finder.Boards(universe, book).SelectMany(each => each.Fits)]);
}
