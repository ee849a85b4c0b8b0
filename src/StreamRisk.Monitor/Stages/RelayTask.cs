using System.Text;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Monitor.Stages;

/// <summary>Reads one message, and gives the journal entry for each universe that it concerns.</summary>
/// <exception cref="FieldException">The message cannot be used.</exception>
internal delegate IReadOnlyList<(string Universe, JournalEvent Entry)> MessageReader(JsonFields message, Origin origin);

/// <param name="Universes">Those that have been sent every message so far.</param>
internal sealed record RelayTaskState(IReadOnlyList<string> Universes);

/// <summary>A partition of positions or corporate actions: each message goes to journals, or is rejected.</summary>
internal sealed class RelayTask(MessageReader read, Outputs outputs, IReadOnlyList<string> universes, RelayTaskState? saved) : IStageTask
{
    private const int LargestMessage = 16 << 10;

    public bool Settled => true;

    // A new universe needs the positions that were sent before it. The others know them for repeats.
    public bool StartsOver => saved is not null && universes.Except(saved.Universes).Any();

    public SnapshotNeed SnapshotNeed { get; private set; }

    public void Process(in InputRecord record, Outbox outbox)
    {
        SnapshotNeed = SnapshotNeed.Required;
        if (record.Size > LargestMessage)
        {
            outputs.Reject(outbox, record, FeedFault.TooLarge, $"The limit for such a message is {LargestMessage} bytes.");
            return;
        }

        try
        {
            var key = record.Key is null ? null : Encoding.UTF8.GetString(record.Key);
            var origin = new Origin(record.Partition.Topic, record.Partition.Number, record.Offset, key, Encoding.UTF8.GetString(record.Value ?? []), record.Time);
            foreach (var (universe, entry) in read(JsonFields.Parse(record.Value), origin))
            {
                outputs.Journal(outbox, universe, entry);
            }
        }
        catch (FieldException fault)
        {
            outputs.Reject(outbox, record, fault.Reason, fault.Message);
        }
    }

    public bool Work(Outbox outbox) => false;

    public void Pulse(Pulse pulse, Outbox outbox)
    {
    }

    public byte[] Save()
    {
        SnapshotNeed = SnapshotNeed.None;
        return Stored.Write(new RelayTaskState(universes));
    }

    public void Dispose()
    {
    }
}
