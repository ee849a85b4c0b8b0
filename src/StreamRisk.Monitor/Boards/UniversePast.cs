using StreamRisk.Contracts;
using StreamRisk.Engine.Scoring;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Boards;

/// <summary>The committed copy of a universe's scored periods and events, which any thread may read.</summary>
internal sealed class UniversePast
{
    private readonly Lock gate = new();
    private Dictionary<string, PeriodLog> logs = [];
    private RecentEvents events = new([]);

    /// <summary>False until the universe has been replayed to where it had stopped.</summary>
    public bool IsRestored { get; private set; }

    public Breach[] Events()
    {
        lock (gate)
        {
            return events.ToArray();
        }
    }

    public ScoredPeriod[] Periods(string book)
    {
        lock (gate)
        {
            return logs.GetValueOrDefault(book)?.ToArray() ?? [];
        }
    }

    public void Restore(PastRestored past)
    {
        lock (gate)
        {
            logs = past.Periods.ToDictionary(book => book.Key, book => new PeriodLog(book.Value));
            events = new(past.Events);
            IsRestored = true;
        }
    }

    public void Add(Breach breach)
    {
        lock (gate)
        {
            events.Add(breach);
        }
    }

    public void Add(string book, ScoredPeriod period)
    {
        lock (gate)
        {
            var log = logs.GetValueOrDefault(book) ?? (logs[book] = new([]));
            log.Add(period);
        }
    }
}
