using System.Collections.Concurrent;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;
using StreamRisk.Stages;

namespace StreamRisk.Monitoring;

/// <summary>The latest committed outputs of the universes that this instance serves: what the API and the gauges show.</summary>
internal sealed class Board
{
    private readonly ConcurrentDictionary<string, UniverseBoard> boards = new();

    public Board(MonitorSettings settings, CommittedEvents events, TimeProvider time)
    {
        var universes = settings.Universes.ToDictionary(universe => universe.Settings.Name, universe => universe.Settings);
        DateTime Now() => time.GetUtcNow().UtcDateTime;
        UniverseBoard Of(string name) => boards.TryGetValue(name, out var board) ? board : boards[name] = new(universes[name], Now());

        events.Of<Forecast>().Subscribe(forecast => Of(forecast.Universe).Post(forecast, Now()));
        events.Of<Breach>().Subscribe(breach => Of(breach.Universe).Post(breach));
        events.Of<ModelFit>().Subscribe(fit => Of(fit.Universe).Post(fit));
        events.Of<Scored>().Subscribe(scored => Of(scored.Universe).Post(scored.Score));
        events.Of<PricesMoved>().Subscribe(moved => Of(moved.Universe).TickAt = Now());
        events.Of<UniverseStanding>().Subscribe(standing => Of(standing.Universe).Standing = standing);
        events.Of<UniverseReleased>().Subscribe(released => boards.TryRemove(released.Universe, out _));
    }

    public IEnumerable<UniverseBoard> All => boards.Values.OrderBy(board => board.Settings.Name, StringComparer.Ordinal);

    public UniverseBoard? this[string universe] => boards.GetValueOrDefault(universe);
}

/// <summary>A scored period, at the highest confidence and first horizon.</summary>
internal sealed record HistoryPoint(DateTime Time, double Var, double Es, double Pnl);

/// <summary>One universe's part of the board. The times are the wall clock's, and are those of the start until something happens.</summary>
internal sealed class UniverseBoard(UniverseSettings settings, DateTime opened)
{
    private const int PeriodsKept = 240;
    private const int BreachesKept = 500;

    private readonly ConcurrentDictionary<string, Forecast> forecasts = new();
    private readonly ConcurrentDictionary<string, ConcurrentQueue<HistoryPoint>> histories = new();
    private readonly ConcurrentDictionary<string, ModelFit> fits = new();
    private readonly ConcurrentQueue<Breach> recent = new();

    public UniverseSettings Settings => settings;

    public UniverseStanding? Standing { get; set; }

    public DateTime TickAt { get; set; } = opened;

    public DateTime BarAt { get; private set; } = opened;

    public DateTime? ForecastAt { get; private set; }

    public IEnumerable<Forecast> Forecasts => forecasts.Values.OrderBy(forecast => forecast.Book, StringComparer.Ordinal);

    /// <summary>The latest of the main model, for the dependence and for each symbol.</summary>
    public IEnumerable<ModelFit> Fits => fits.Values.OrderBy(fit => fit.Symbol, StringComparer.Ordinal);

    /// <summary>Every open breach, and the recent events, oldest first.</summary>
    public IEnumerable<Breach> Breaches => (Standing?.OpenBreaches ?? []).ExceptBy(recent.Select(breach => breach.Id), breach => breach.Id).Concat(recent);

    public IReadOnlyList<HistoryPoint> History(string book) => histories.TryGetValue(book, out var points) ? [.. points] : [];

    public void Post(Forecast forecast, DateTime now) =>
        (forecasts[forecast.Book], ForecastAt, BarAt) = (forecast, now, forecast.Kind == ForecastKinds.Bar ? now : BarAt);

    public void Post(Breach breach) => Keep(recent, breach, BreachesKept);

    public void Post(ModelFit fit)
    {
        if (fit.Challenger is null)
        {
            fits[fit.Symbol ?? ""] = fit;
        }
    }

    public void Post(Engine.Scoring.Score score)
    {
        if (score.Main && score.Horizon == settings.Horizons[0] && score.Confidence == settings.Confidences[^1])
        {
            Keep(histories.GetOrAdd(score.Book, _ => new()), new(score.Time, score.Outcome.Var, score.Outcome.Es, score.Outcome.Pnl), PeriodsKept);
        }
    }

    private static void Keep<T>(ConcurrentQueue<T> queue, T item, int most)
    {
        queue.Enqueue(item);
        if (queue.Count > most)
        {
            queue.TryDequeue(out _);
        }
    }
}
