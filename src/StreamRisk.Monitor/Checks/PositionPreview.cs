using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Monitor.Checks;

/// <summary>Shows what the monitor makes of the latest positions, and whether their keys would survive compaction.</summary>
internal sealed class PositionPreview(MonitorSettings settings, TopicStanding topic, CheckReport report)
{
    private const int MostShown = 10, MostRejectsShown = 3;

    private readonly PositionMessages reader = new(settings);
    private readonly List<string> lines = [];
    private readonly List<string> rejects = [];
    private readonly SortedSet<string> lossyBooks = new(StringComparer.Ordinal);

    public void Show(List<InputRecord> records)
    {
        records.ForEach(Read);
        report.Say($"Latest of {topic.Name}: {Prose.Count(records.Count, "record")}, with {lines.Count} to use and {rejects.Count} rejected.");
        foreach (var line in lines.TakeLast(MostShown))
        {
            report.Say($"  {line}");
        }

        foreach (var reject in rejects.TakeLast(MostRejectsShown))
        {
            report.Warn(reject);
        }

        var loss = $"the keys of {Prose.List(lossyBooks, MostShown)} do not name book and symbol. Compaction keeps one position of each key, so these books may be incomplete. "
            + "Send a tombstone for each key, and key positions by book|symbol.";
        if (lossyBooks.Count > 0 && topic.Policy is null)
        {
            report.Warn($"The topic {topic.Name} may be compacted, and {loss}");
        }
        else if (lossyBooks.Count > 0 && topic.MayBeCompacted)
        {
            report.Fail($"The topic {topic.Name} is compacted, and {loss}");
        }
    }

    private void Read(InputRecord record)
    {
        var key = record.Key is null ? null : Encoding.UTF8.GetString(record.Key);
        var origin = new Origin(topic.Name, record.Partition.Number, record.Offset, key, "", record.Time);
        try
        {
            Describe([.. record.Value is null ? reader.Delete(origin) : reader.Read(JsonFields.Parse(record.Value), origin)]);
        }
        catch (FieldException fault)
        {
            rejects.Add($"{record.Partition}, offset {record.Offset} is rejected as {fault.Reason}: {Prose.Clip(fault.Message, 300)}");
        }
    }

    private void Describe(List<JournalEntry> entries)
    {
        if (entries[0].Event is PositionsClosed closed)
        {
            lines.Add($"a tombstone closes {Prose.Clip(closed.Origin.Key, 200)}");
            lossyBooks.ExceptWith(closed.Readings.Where(name => name.Symbol is null).Select(name => name.Book));
        }
        else if (entries[0].Event is PositionSet position)
        {
            var valued = entries.Where(entry => settings.Universes.Any(universe => universe.Settings.Name == entry.Universe && universe.Settings.Symbols.Contains(position.Symbol))).ToList();
            var where = valued.Count > 0 ? $"in {Prose.List(valued.Select(entry => entry.Universe))}" : "which is no symbol of its universe";
            lines.Add(FormattableString.Invariant($"{Prose.Clip(position.Book)} holds {position.Quantity} {Prose.Clip(position.Symbol)}, {where}"));
            if (!PositionKey.Of(position.Origin.Key).Names(position.Book, position.Symbol))
            {
                lossyBooks.Add(position.Book);
            }
        }
    }
}
