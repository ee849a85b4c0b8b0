using StreamRisk.Configuration;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Monitor.Stages;

/// <summary>
/// Reads the terms of an option or a bond for each universe that has its underlying or its curve. The latest record of a name is all
/// that holds of it, as it is once the topic is compacted, so the other universes are told to forget the name.
/// </summary>
internal sealed class InstrumentMessages(MonitorSettings settings) : IMessageReader
{
    private const int LargestMessage = 16 << 10;
    private const int LongestName = 200;

    private readonly List<Recipient> all =
    [
        .. from universe in settings.Universes
           where universe.Definitions is not null
           select new Recipient(universe.Settings, new(universe.Settings), universe.Definitions!),
    ];

    public string Basis => field ??= FactId.Of([.. all.Select(each => each.Reader.Basis)]);

    public Relayed Read(InputRecord record, Origin origin)
    {
        var key = AsName(origin.Key);
        string? stated = null;
        try
        {
            if (record.Value is null)
            {
                return new(Withdraw([key ?? throw new FieldException("key", "a tombstone withdraws the instrument that its key names, and this names none.")], origin));
            }

            var json = record.Size <= LargestMessage
                ? JsonFields.ParseObject(record.Value)
                : throw new FieldException("body", $"the limit for such a message is {LargestMessage} bytes.", FeedFault.TooLarge);
            var message = new JsonFields(json);
            stated = AsName(message.Text("symbol"));
            var entry = MessageSetting.Of(NameOf(message, key), json, "symbol", "universe");
            return new(Define(entry, message.Text("universe"), origin));
        }
        catch (FieldException fault)
        {
            return new(Refuse([key, stated], origin), fault);
        }
    }

    public IEnumerable<JournalEntry> Refuse(Origin origin) => Refuse([AsName(origin.Key)], origin);

    public void Dispose()
    {
    }

    private static string? AsName(string? text) => text is not null && JsonFields.Bare(text) is { Length: > 0 and <= LongestName } name ? name : null;

    private static string NameOf(JsonFields message, string? key)
    {
        var name = (message.Has("symbol") ? AsName(message.Text("symbol")) : key)
            ?? throw new FieldException("symbol", $"the instrument's name is expected, of 1 to {LongestName} characters, here or as the record's key.");
        return key is null || Symbols.AreOne(key, name)
            ? name
            : throw new FieldException("key", $"it must be the instrument's name, {Prose.Clip(name)}, because compaction keeps only one record of each key.");
    }

    private List<JournalEntry> Define(Setting entry, string? universe, Origin origin)
    {
        try
        {
            var terms = RecipientsOf(entry, universe).ToDictionary(each => each.Settings.Name, each => each.Reader.Read(entry));
            return [.. from each in all where each.IsFree(entry.Name) select each.Entry(entry.Name, terms.GetValueOrDefault(each.Settings.Name), origin)];
        }
        catch (InputException error)
        {
            // It begins with the instrument's name and the field.
            var parts = error.Message.Split(": ", 2);
            throw new FieldException(parts[0], parts[^1], "bad-terms");
        }
    }

    private List<Recipient> RecipientsOf(Setting entry, string? universe)
    {
        var candidates = all.FindAll(each => universe is null || each.Settings.Name == universe);
        if (candidates.Count == 0)
        {
            throw new FieldException("universe", "there is none of that name.", "unknown-universe");
        }

        // Where none has its underlying or its curve, the first says what is missing.
        var recipients = candidates.FindAll(each => each.Reader.Concerns(entry)) is [_, ..] concerned ? concerned : candidates[..1];
        return recipients.Find(each => !each.IsFree(entry.Name)) is { } clash
            ? throw entry.Error($"the configuration of {clash.Settings.Name} has this name already. Change it there, or give the instrument another name.")
            : recipients;
    }

    private List<JournalEntry> Refuse(string?[] names, Origin origin) =>
        Withdraw(names, origin).ConvertAll(entry => entry with { Event = (InstrumentDefined)entry.Event with { IsRefused = true } });

    private List<JournalEntry> Withdraw(string?[] names, Origin origin) =>
    [
        .. from name in names.OfType<string>().Distinct().Index()
           from each in all
           where each.IsFree(name.Item)
           select each.Entry(name.Item, terms: null, origin with { Part = name.Index }),
    ];

    private sealed record Recipient(UniverseSettings Settings, InstrumentNames Names, DerivedReader Reader)
    {
        public bool IsFree(string name) => !Settings.Symbols.Contains(name) && !Settings.Curves.ContainsKey(name) && !Names.IsConfigured(name);

        public JournalEntry Entry(string name, DerivedTerms? terms, Origin origin) => new(Settings.Name, new InstrumentDefined(name, terms, origin));
    }
}
