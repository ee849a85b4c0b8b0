using StreamRisk.Contracts;

namespace StreamRisk.Monitor.Boards;

/// <summary>A universe's latest breach events, oldest first, each once.</summary>
internal sealed class RecentEvents(IEnumerable<Breach> earlier)
{
    private const int Length = 500;

    private readonly Queue<Breach> events = new(earlier);

    public bool Has(Breach breach) => events.Any(known => known.Id == breach.Id);

    public void Add(Breach breach)
    {
        if (Has(breach))
        {
            return;
        }

        if (events.Count == Length)
        {
            events.Dequeue();
        }

        events.Enqueue(breach);
    }

    public Breach[] ToArray() => [.. events];
}
