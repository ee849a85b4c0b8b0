using System.Text;
using System.Text.RegularExpressions;
using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Json;
using StreamRisk.MarketData.Feeds.Positions;

namespace StreamRisk.Monitor.Stages;

/// <summary>Reads the positions topic: whole positions, or the changes to the rows of a table.</summary>
/// <param name="memory">As last saved.</param>
internal sealed partial class PositionMessages(MonitorSettings settings, RowMemory? memory = null) : IMessageReader
{
    private const int LongestName = 200;
    private const int MostBooksMentioned = 100;

    private readonly PositionFeed feed = settings.Positions;
    private readonly PositionDecoder decoder = new(settings.Positions, settings.Kafka.Topics.Positions);
    private readonly PositionRoutes routes = new(settings);
    private readonly RowIds ids = new(settings.Positions.Fields, settings.Universes[0].Settings.SeveralRows, memory?.Seen);
    private string? deletedKey = memory?.DeletedKey;

    public RowMemory Memory => new(ids.Save(), deletedKey);

    private PositionFields Fields => feed.Fields;

    public Relayed Read(InputRecord record, Origin origin)
    {
        var key = decoder.Key(record.Key);
        var change = TableEvent.Tombstone;
        var json = "";
        var followsDelete = key is not null && key == deletedKey;
        try
        {
            if (record.Value is not null)
            {
                var bytes = decoder.Value(record.Value);
                json = Encoding.UTF8.GetString(bytes);
                change = TableEvent.Parse(bytes, Fields);
            }

            var read = Record(change, key, origin);
            deletedKey = change.Writer == TableWriter.Debezium && (change.Operation == TableOperation.Delete || change.IsMarkedDeleted(Fields)) ? key : null;
            return new(followsDelete && change.Operation == TableOperation.Tombstone ? EndDelete(read) : Entries(read));
        }
        catch (FieldException fault)
        {
            deletedKey = change.Operation == TableOperation.Delete ? deletedKey : null;
            return new(Doubts(Record(change, key, origin), json.Length > 0 ? json : origin.Payload), fault);
        }
    }

    public IEnumerable<JournalEntry> Refuse(Origin origin) => Doubts(Record(TableEvent.Tombstone, origin.Key, origin), origin.Payload);

    public void Dispose() => decoder.Dispose();

    [GeneratedRegex("""
        "(?<field>[^"\\]{1,200})"\s*:\s*"(?<text>[^"\\]{1,200})"
        """)]
    private static partial Regex TextField();

    private static string? AsSymbol(string? text) => text is { Length: > 0 and <= LongestName } ? text : null;

    private static List<JournalEntry> Close(IEnumerable<UniverseSettings> universes, PositionsClosed closed) => [.. universes.Select(universe => new JournalEntry(universe.Name, closed))];

    private PositionRecord Record(TableEvent change, string? key, Origin origin) => new(change, PositionKey.Of(key, feed), origin, feed, routes, ids);

    // What is closed may have named any universe.
    private List<UniverseSettings> Reach(PositionRecord record) => routes.Named(record.Universe) is { } named ? [named] : routes.All;

    private List<JournalEntry> Entries(PositionRecord record) => record.Change.Operation switch
    {
        TableOperation.Tombstone => Bury(record),
        TableOperation.Truncate => Close(routes.All, new([PositionName.Everything], record.Origin)),
        TableOperation.None => [],
        TableOperation.Delete => IsOfOtherKind(record) ? [] : Delete(record),
        _ when !TableEvent.Meets(record.Change.Row, Fields) => Leave(record),
        _ => record.Change.IsMarkedDeleted(Fields) ? Delete(record) : [.. CloseFormer(record), .. Put(record)],
    };

    /// <summary>Whether a deleted row was no position, though its book may have one of its symbol.</summary>
    private bool IsOfOtherKind(PositionRecord record) =>
        record is { Row: null, HasOwnKey: false, Change.Row: { } row } && row.Has(Fields.Quantity) && !TableEvent.Meets(row, Fields);

    private List<JournalEntry> Put(PositionRecord record)
    {
        var row = record.Change.Row!.Value;
        var (book, symbol) = FullName(record);
        var id = record.Row;
        if (id is null && Fields.Id.Count > 0)
        {
            throw new FieldException(string.Join(", ", Fields.Id), "the row's id is missing.");
        }

        var position = new PositionSet(book, symbol, PositionSide.SignedQuantity(row, Fields), Claims: true, record.Origin with { Part = 1 })
        {
            Price = Fields.Price is null ? null : row.Number(Fields.Price),
            Row = id,
        };
        var named = record.Universe is { } name ? routes.Named(name) ?? throw new FieldException("universe", "there is none of that name.", "unknown-universe") : null;
        var targets = routes.Of(named, book, symbol);
        var time = PositionTime.Of(row, Fields.Time, feed.Zone, record.Origin);
        if (position.Price is { } traded)
        {
            QuotedPrices.Check(Fields.Price!, traded, symbol, targets.Select(target => target.Universe));
            targets.ForEach(target => QuotedPrices.Check(Fields.Price!, traded, routes.TermsOf(target.Universe, symbol)));
        }

        position = position with { Exercised = MayBeOption(symbol, targets) && IsExercised(row) };
        var entries = targets.ConvertAll(target =>
        {
            var dated = time?.Stamp(position, target.Universe.Schedule) ?? position;
            return new JournalEntry(target.Universe.Name, dated with { Claims = target.Claims }) { HasOwnKey = record.HasOwnKey };
        });
        if (id is not null)
        {
            // The row may have been in a book of another universe.
            ids.Remember(id);
            entries.AddRange(Close(routes.All.Except(targets.Select(target => target.Universe)), new([], position.Origin) { Row = id }));
        }

        return entries;
    }

    // A table may have a column of that name for its other rows too.
    private bool MayBeOption(string symbol, List<PositionRoute> targets) =>
        targets.Exists(target => target.Claims && !target.Universe.Symbols.Contains(symbol) && routes.TermsOf(target.Universe, symbol) is not BondTerms);

    private bool IsExercised(JsonFields row) => Fields.Exercised is { } field && TableEvent.IsTrue(row, field);

    private (string Book, string Symbol) FullName(PositionRecord record)
    {
        // A field of the wrong type must not give way to the key.
        foreach (var field in new[] { Fields.Book, Fields.Symbol, Fields.Universe }.OfType<string>())
        {
            record.Change.Row?.Text(field);
        }

        const string Advice = "If it has another name, give that under positions.fields.";
        var name = record.Name
            ?? throw new FieldException(Fields.Book, $"it is missing, and {(record.Origin.Key is null ? "the record has no key" : "the record's key names none")}. {Advice}");
        return (
            BookNames.IsValid(name.Book) ? name.Book : throw new FieldException(Fields.Book, BookNames.Rule),
            AsSymbol(name.Symbol) ?? throw new FieldException(Fields.Symbol, name.Symbol is null ? $"it is missing. {Advice}" : $"1 to {LongestName} characters are expected."));
    }

    /// <summary>For an update that has moved a row to another book or symbol.</summary>
    private List<JournalEntry> CloseFormer(PositionRecord record) =>
        record.FormerName is { } former && (former != record.Name || (record.FormerRow ?? record.Row) != record.Row) && TableEvent.Meets(record.Change.Before, Fields)
            ? Close(routes.All, new([former], record.Origin) { Row = record.FormerRow })
            : [];

    /// <summary>For a row that does not meet the conditions, and may have met them before.</summary>
    private List<JournalEntry> Leave(PositionRecord record)
    {
        if (record.Row is { } id)
        {
            ids.Remember(id);
            return Close(routes.All, new([], record.Origin) { Row = id });
        }

        var wasPosition = record.HasOwnKey || (record.Change.Before is not null && TableEvent.Meets(record.Change.Before, Fields));
        return wasPosition ? Delete(record) : [];
    }

    private List<JournalEntry> Delete(PositionRecord record)
    {
        PositionName[] name = record.Name is { Symbol: not null } full && BookNames.IsValid(full.Book) ? [full] : [];
        if (record.Row is { } id && (name is not [] || ids.MayKnow(id)))
        {
            return Close(routes.All, new(TableEvent.Meets(record.Change.Row, Fields) ? name : [], record.Origin) { Row = id });
        }

        return name is not []
            ? Close(Reach(record), new(name, record.Origin))
            : throw new FieldException("before", "this deletes a row that has not been seen, and does not name its book and symbol. In PostgreSQL, set REPLICA IDENTITY FULL on the table.");
    }

    // Debezium follows each delete with a tombstone, for compaction. Its key may name more than that row, such as its whole book.
    private List<JournalEntry> EndDelete(PositionRecord tombstone)
    {
        if ((tombstone.Row ?? tombstone.Key.Id) is { } id)
        {
            ids.Forget(id);
        }

        return [];
    }

    private List<JournalEntry> Bury(PositionRecord record)
    {
        var key = record.Key;
        var named = key is { HasOtherFields: true, Readings: [{ Symbol: not null }] } ? key.Readings : [];
        if ((record.Row ?? key.Id) is { } id && (named is not [] || ids.Knows(id) || (key.Stated is null && ids.MayKnow(id))))
        {
            ids.Forget(id);
            return Close(routes.All, new(named, record.Origin) { Row = id });
        }

        return key.Readings.Count > 0
            ? Close(Reach(record), new(key.Readings, record.Origin))
            : throw new FieldException("key", "a tombstone closes what its key names, which must be a book, a book and a symbol as in book|symbol, or a row that has been seen.");
    }

    /// <param name="text">The value, in which any book that is mentioned is in doubt too.</param>
    private List<JournalEntry> Doubts(PositionRecord record, string text)
    {
        var name = record.Name is { } subject && BookNames.IsValid(subject.Book) ? subject with { Symbol = AsSymbol(subject.Symbol) } : null;
        var id = record.Change.Operation == TableOperation.Tombstone && record.Key.Id is { } keyed && ids.Knows(keyed) ? keyed : record.Row;
        List<JournalEntry> entries = [];
        if (name is not null)
        {
            entries.AddRange(
                from route in routes.Of(routes.Named(record.Universe), name.Book, name.Symbol)
                select new JournalEntry(route.Universe.Name, new PositionRefused(name.Book, name.Symbol, route.Claims, record.Origin) { Row = id }) { HasOwnKey = record.HasOwnKey });
        }

        if (id is not null && (name?.Symbol is not null || ids.MayKnow(id)))
        {
            ids.Remember(id);
            var others = routes.All.Where(universe => !entries.Exists(entry => entry.Universe == universe.Name)).ToList();
            entries.AddRange(others.Select(universe => new JournalEntry(universe.Name, new PositionRefused("", null, Claims: false, record.Origin) { Row = id }) { HasOwnKey = true }));
        }

        entries.AddRange(
            from book in BooksIn(text).Where(book => book != name?.Book).Take(MostBooksMentioned).Index()
            from route in routes.Of(named: null, book.Item, symbol: null)
            select new JournalEntry(route.Universe.Name, new PositionRefused(book.Item, null, route.Claims, record.Origin with { Part = book.Index + 1 })) { HasOwnKey = true });
        return entries;
    }

    /// <summary>Finds them even in JSON that is cut short, in a list, or in an envelope of an unknown kind.</summary>
    private IEnumerable<string> BooksIn(string text) => TextField().Matches(text)
        .Where(match => match.Groups["field"].Value.Equals(FieldPath.NameOf(Fields.Book), StringComparison.OrdinalIgnoreCase))
        .Select(match => match.Groups["text"].Value.Trim())
        .Where(BookNames.IsValid)
        .Distinct();
}
