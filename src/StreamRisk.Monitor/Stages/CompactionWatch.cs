using StreamRisk.Engine.Journal;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Stages;

/// <param name="Next">The offset that would follow without a gap. Null if that is not known.</param>
/// <param name="GapAt">When a gap was met, unless the partition has been read to its end since.</param>
internal sealed record ReadingPlace(long? Next, DateTime? GapAt = null);

/// <summary>
/// Finds the books that compaction may have taken positions from. What it removes leaves a gap in the offsets, and had the key of a
/// later record. So a book is in doubt if, between a gap and the partition's end, it has a record whose key does not name the symbol.
/// </summary>
internal sealed class CompactionWatch(bool mayBeCompacted, ReadingPlace place)
{
    // A broker compacts only closed segments. A gap this soon after the end was reached is a transaction's marker.
    private static readonly TimeSpan KeepingUp = TimeSpan.FromSeconds(3);

    private DateTime? readThrough;

    public ReadingPlace Place => place;

    public void Reach(long offset, DateTime now)
    {
        var isGap = mayBeCompacted && offset > place.Next && !(now - readThrough < KeepingUp);
        place = new(offset + 1, isGap ? now : place.GapAt);
    }

    /// <summary>True if <see cref="Place"/> has changed.</summary>
    public bool Hear(Pulse pulse)
    {
        readThrough = pulse.ReadThrough;
        var isPast = readThrough > place.GapAt;
        place = isPast ? place with { GapAt = null } : place;
        return isPast;
    }

    public JournalEvent Judge(JournalEntry entry, Outbox outbox)
    {
        bool Lost(Notice record, string book)
        {
            if (entry.HasOwnKey)
            {
                return false;
            }

            outbox.Notify(new LossyKey(record.Origin.Topic, book, AfterLoss: place.GapAt is not null));
            return place.GapAt is not null;
        }

        return entry.Event switch
        {
            PositionSet position when mayBeCompacted => position with { AfterLoss = Lost(position, position.Book) },
            PositionRefused refused when place.GapAt is not null => refused with { AfterLoss = Lost(refused, refused.Book) },
            _ => entry.Event,
        };
    }
}
