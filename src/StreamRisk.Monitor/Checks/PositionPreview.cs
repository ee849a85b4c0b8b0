using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Journal;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Feeds.Registry;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Monitor.Checks;

/// <summary>Shows what the monitor makes of the latest positions, and whether their keys would survive compaction.</summary>
/// <param name="defined">By universe, the names that the instruments topic defines.</param>
internal sealed class PositionPreview(MonitorSettings settings, TopicStanding topic, ILookup<string, string> defined, CheckReport report)
{
    private const int MostShown = 10, MostRejectsShown = 3;

    private readonly RowTable rows = new(settings.Universes[0].Settings.SeveralRows, []);
    private readonly PositionRoutes routes = new(settings);
    private readonly List<string> lines = [];
    private readonly List<string> rejects = [];
    private readonly SortedSet<string> lossyBooks = new(StringComparer.Ordinal);

    public void Show(List<InputRecord> records)
    {
        try
        {
            Read(records);
        }
        catch (FeedUnavailableException error)
        {
            report.Fail($"The records of {topic.Name} cannot be decoded: {error.Message}");
            return;
        }

        report.Say($"Latest of {topic.Name}: {Prose.Count(records.Count, "record")}, with {lines.Count} to use and {rejects.Count} rejected.");
        foreach (var line in lines.TakeLast(MostShown))
        {
            report.Say($"  {line}");
        }

        foreach (var reject in rejects.TakeLast(MostRejectsShown))
        {
            report.Warn(reject);
        }

        if (rows.Names.Where(rows.IsAmbiguous).Select(name => $"{name.Book}|{name.Symbol}").ToList() is [_, ..] ambiguous)
        {
            report.Fail($"Several rows name {Prose.List(ambiguous, MostShown)}, so these books are incomplete. Under positions, set rows: add if they are lots, or rows: latest.");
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

    private void Read(List<InputRecord> records)
    {
        using var reader = new PositionMessages(settings);
        foreach (var record in records)
        {
            var key = record.Key is null ? null : Encoding.UTF8.GetString(record.Key);
            var (entries, fault) = reader.Read(record, new(topic.Name, record.Partition.Number, record.Offset, key, "", record.Time));
            if (fault is not null)
            {
                rejects.Add($"{record.Partition}, offset {record.Offset} is rejected as {fault.Reason}: {Prose.Clip(fault.Message, 300)}");
                continue;
            }

            var parts = entries.GroupBy(entry => ((Notice)entry.Event).Origin.Part).Select(part => Describe([.. part])).ToList();
            lines.Add(parts is [] ? "a message changes no position" : string.Join("; ", parts));
        }
    }

    private string Describe(List<JournalEntry> entries) => entries[0].Event switch
    {
        PositionSet position => Describe(position, entries.FindAll(entry => entry.Event is PositionSet)),
        PositionsClosed { Row: { } id } closed => DescribeDelete(id, closed),
        var closed => DescribeTombstone((PositionsClosed)closed),
    };

    private string Describe(PositionSet position, List<JournalEntry> entries)
    {
        if (!entries[0].HasOwnKey)
        {
            lossyBooks.Add(position.Book);
        }

        var name = new PositionName(position.Book, position.Symbol);
        if (position.Row is { } id)
        {
            rows.Put(HeldRow.Of(id, position));
        }
        else
        {
            rows.RemoveAll(name, _ => true);
        }

        var valued = entries.FindAll(entry => routes.CanHold(routes.Named(entry.Universe)!, position.Symbol) || defined[entry.Universe].Contains(Symbols.KeyOf(position.Symbol)));
        var where = valued.Count > 0 ? $"in {Prose.List(valued.Select(entry => entry.Universe))}"
            : entries.Select(entry => routes.Named(entry.Universe)!).Any(universe => universe.Symbols.Contains(position.Symbol))
            ? "which is a rate or a volatility, and cannot be held"
            : "which is no symbol of its universe";
        return $"{Holding(name, position.Row is null ? position.Quantity : rows.QuantityOf(name))}, {where}";
    }

    private string DescribeDelete(string id, PositionsClosed closed)
    {
        var name = rows.Find(id)?.Name ?? (closed.Readings is [var named] ? named : null);
        rows.Remove(id);
        return name is null ? "a row is gone" : $"a row is gone, and {Holding(name, rows.QuantityOf(name))}";
    }

    private string DescribeTombstone(PositionsClosed closed)
    {
        bool IsClosed(PositionName name) => closed.Readings.Any(reading => reading == PositionName.Everything || reading == name || reading == name with { Symbol = null });

        lossyBooks.RemoveWhere(book => IsClosed(new(book, null)));
        rows.Names.Where(IsClosed).ToList().ForEach(name => rows.RemoveAll(name, _ => true));
        return closed.Readings[0] == PositionName.Everything
            ? "a truncate closes all that the topic gave"
            : $"a tombstone closes {Prose.Clip(closed.Readings[0] is { Symbol: { } symbol } full ? $"{full.Book}|{symbol}" : closed.Readings[0].Book, 200)}";
    }

    private string Holding(PositionName name, double quantity) =>
        FormattableString.Invariant($"{Prose.Clip(name.Book)} holds {quantity} {Prose.Clip(name.Symbol)}{(rows.Of(name).Count is > 1 and var count ? $" by {count} rows" : "")}");
}
