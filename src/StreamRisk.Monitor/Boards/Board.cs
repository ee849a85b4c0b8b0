using System.Collections.Concurrent;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Boards;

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
        events.Of<StepOvertaken>().Subscribe(step => Of(step.Forecast.Universe).Trace(step.Forecast));
        events.Of<Breach>().Subscribe(breach => Of(breach.Universe).Post(breach));
        events.Of<ModelFit>().Subscribe(fit => Of(fit.Universe).Post(fit));
        events.Of<Scored>().Subscribe(scored => Of(scored.Universe).Post(scored.Score));
        events.Of<EventListed>().Subscribe(listed => Of(listed.Breach.Universe).Past.Add(listed.Breach));
        events.Of<PastRestored>().Subscribe(past => Of(past.Universe).Past.Restore(past));
        events.Of<PricesShown>().Subscribe(shown => Of(shown.Universe).LatestPrice = shown.Latest);
        events.Of<PricesMoved>().Subscribe(moved => Of(moved.Universe).TickAt = Now());
        events.Of<UniverseStanding>().Subscribe(standing => Of(standing.Universe).Standing = standing);
        events.Of<UniverseReleased>().Subscribe(released => boards.TryRemove(released.Universe, out _));
    }

    public IEnumerable<UniverseBoard> All => boards.Values.OrderBy(board => board.Settings.Name, StringComparer.Ordinal);

    public UniverseBoard? this[string universe] => boards.GetValueOrDefault(universe);
}
