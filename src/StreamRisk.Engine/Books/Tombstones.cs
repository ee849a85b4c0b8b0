using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Books;

/// <summary>A record of the positions topic that closed what it names.</summary>
internal sealed record Tombstone(PositionName Name, int Partition, long Offset, DateTime Written)
{
    public bool Follows(Origin record) => Written > record.Time && (Partition != record.Partition || Offset > record.Offset);
}

/// <summary>The latest tombstones. A position with another key lies in another partition, and may be read after the tombstone that closed it.</summary>
internal sealed class Tombstones(IEnumerable<Tombstone> saved)
{
    private const int Most = 1024;

    private readonly Dictionary<PositionName, Tombstone> latest = saved.ToDictionary(tombstone => tombstone.Name);

    public void Remember(Tombstone tombstone)
    {
        if (!(latest.GetValueOrDefault(tombstone.Name)?.Written > tombstone.Written))
        {
            latest[tombstone.Name] = tombstone;
        }

        if (latest.Count > Most)
        {
            latest.Remove(latest.Values.MinBy(Order)!.Name);
        }
    }

    /// <summary>One that was written after this record, and names its position, its book or everything.</summary>
    public Tombstone? Over(Origin record, PositionName name) => After(record, name) ?? After(record, name with { Symbol = null }) ?? After(record, PositionName.Everything);

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Tombstone> Save() => [.. latest.Values.OrderBy(Order)];

    /// <summary>The one of exactly this name, if it was written after this record.</summary>
    private Tombstone? After(Origin record, PositionName name) => latest.GetValueOrDefault(name) is { } tombstone && tombstone.Follows(record) ? tombstone : null;

    private static (DateTime, int, long, int) Order(Tombstone tombstone) => (tombstone.Written, tombstone.Partition, tombstone.Offset, tombstone.Name.Book.Length);
}
