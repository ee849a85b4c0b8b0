using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData.Feeds;

namespace StreamRisk.Monitor.Stages;

/// <summary>An entry for the journal of this universe.</summary>
internal sealed record JournalEntry(string Universe, JournalEvent Event)
{
    /// <summary>Its record's key is that of no other position, so compaction loses nothing by it.</summary>
    public bool HasOwnKey { get; init; }
}

/// <param name="Entries">For a record that is rejected, those that say what is now in doubt.</param>
/// <param name="Fault">Why it is rejected.</param>
internal sealed record Relayed(IReadOnlyList<JournalEntry> Entries, FieldException? Fault = null);

/// <param name="Seen">The hashes of the ids of a partition's rows.</param>
/// <param name="DeletedKey">The key of its last record, if that was Debezium's delete.</param>
internal sealed record RowMemory(long[] Seen, string? DeletedKey);

/// <summary>Turns the records of one partition into an entry for each universe that they concern.</summary>
internal interface IMessageReader : IDisposable
{
    /// <summary>What it must be given again after a restart.</summary>
    RowMemory? Memory => null;

    /// <summary>A hash of the configuration that goes into its entries. When that changes, the partition is read again.</summary>
    string? Basis => null;

    Relayed Read(InputRecord record, Origin origin);

    /// <summary>The entries that say what is in doubt, now that the monitor has failed on this record.</summary>
    IEnumerable<JournalEntry> Refuse(Origin origin);
}
