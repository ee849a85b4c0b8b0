using System.Collections.Concurrent;
using StreamRisk.Engine;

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

    /// <summary>Null if the engine stays busy.</summary>
    public T? TryRead<T>(Func<Universe, T> read, TimeSpan patience) where T : class
    {
        if (!Gate.TryEnter(patience))
        {
            return null;
        }

        try
        {
            return read(engine);
        }
        finally
        {
            Gate.Exit();
        }
    }

    public void Dispose() => released();
}

/// <summary>The universes whose engines run on this instance.</summary>
internal sealed class ServedUniverses
{
    private readonly ConcurrentDictionary<string, ServedUniverse> served = new();

    public IReadOnlyDictionary<string, ServedUniverse> All => served;

    public ServedUniverse Add(Universe engine) => served[engine.Settings.Name] = new(engine, () => served.TryRemove(engine.Settings.Name, out _));
}
