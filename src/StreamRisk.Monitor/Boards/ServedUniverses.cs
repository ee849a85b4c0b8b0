using System.Collections.Concurrent;
using StreamRisk.Engine;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Boards;

/// <summary>An engine that this instance runs. Its stage and the API take turns with it under <see cref="Gate"/>.</summary>
internal sealed class ServedUniverse(Universe engine, Action released) : IDisposable
{
    public Universe Engine => engine;

    public Lock Gate { get; } = new();

    public T Read<T>(Func<Universe, T> read)
    {
        lock (Gate)
        {
            return read(engine);
        }
    }

    public void Dispose() => released();
}

/// <summary>The universes that the consumer group has given to this instance.</summary>
internal sealed class ServedUniverses(CommittedEvents events)
{
    private readonly ConcurrentDictionary<string, ServedUniverse> served = new();

    public IReadOnlyDictionary<string, ServedUniverse> All => served;

    public ServedUniverse Add(Universe engine)
    {
        var name = engine.Settings.Name;
        return served[name] = new(engine, () =>
        {
            served.TryRemove(name, out _);
            events.Publish([new UniverseReleased(name)]);
        });
    }
}
