using System.Text.Json;
using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Json;
using StreamRisk.MarketData.Feeds.Positions;

namespace StreamRisk.Monitor.Stages;

/// <summary>What the key of a position names: a book, a book and a symbol, or a row, as plain text or as Kafka Connect writes a key.</summary>
/// <param name="Readings">All that it may mean, the likeliest first. Books and symbols may themselves hold separators.</param>
/// <param name="Stated">The reading that can stand in for a message's fields.</param>
internal sealed record PositionKey(IReadOnlyList<PositionName> Readings, PositionName? Stated)
{
    /// <summary>Joins the parts of an id. No name holds it.</summary>
    public const char Joint = '\u001F';

    private const int MostReadings = 16;
    private const string StructStart = "Struct{";
    private static readonly PositionKey None = new([], null);

    /// <summary>Its text, or the values of its fields.</summary>
    public string? Id { get; private init; }

    public string? Symbol { get; private init; }

    public string? Universe { get; private init; }

    /// <summary>By name, in any case.</summary>
    public IReadOnlyDictionary<string, string> Fields { get; private init; } = new Dictionary<string, string>();

    /// <summary>It has a field beside book, symbol and universe, so it may name one row of several.</summary>
    public bool HasOtherFields { get; private init; }

    public static PositionKey Of(string? key, PositionFeed feed) => key?.Trim() switch
    {
        null or "" => None,
        ['{', .., '}'] or ['"', .., '"'] when key.Contains('"', StringComparison.Ordinal) => Json(key) is { } json ? OfJson(ConnectJson.Plain(json), feed) : None,
        [.., '}'] and var text when text.StartsWith(StructStart, StringComparison.Ordinal) =>
            OfFields(text[StructStart.Length..^1].Split(',').Select(field => field.Split('=', 2)).Select(parts => (parts[0], parts[^1])), feed),
        var text => OfText(text, feed),
    };

    private static JsonElement? Json(string key)
    {
        try
        {
            var json = JsonElement.Parse(key);

            // Half a surrogate pair passes the parser, and would throw only when its text is read.
            _ = JsonSerializer.Serialize(json);
            return json;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static PositionKey OfJson(JsonElement json, PositionFeed feed) => json.ValueKind switch
    {
        JsonValueKind.String => OfText(json.GetString()!, feed),
        JsonValueKind.Number => None with { Id = json.GetRawText() },
        JsonValueKind.Object => OfFields(
            from field in json.EnumerateObject()
            where field.Value.ValueKind != JsonValueKind.Null
            select (field.Name, field.Value.ToString()),
            feed),
        _ => None,
    };

    private static PositionKey OfFields(IEnumerable<(string Name, string Value)> fields, PositionFeed feed)
    {
        var byName = new SortedDictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (field, value) in fields)
        {
            byName.TryAdd(field.Trim(), JsonFields.Bare(value));
        }

        string? Value(string? path) => path is null ? null : byName.GetValueOrDefault(FieldPath.NameOf(path));

        var book = Value(feed.Fields.Book);
        var symbol = Value(feed.Fields.Symbol) is { } given ? feed.Aliases.GetValueOrDefault(given, given) : null;
        var universe = Value(feed.Fields.Universe);
        var hasOthers = byName.Count > new[] { book, symbol, universe }.Count(value => value is not null);

        // With a field such as "ticker" it names some part of the book, and a tombstone must not close all of that.
        var name = book is null ? null : new PositionName(book, symbol);
        var isWhole = name is not null && (symbol is not null || !hasOthers) && BookNames.IsValid(name.Book);
        return new(isWhole ? [name!] : [], name)
        {
            Id = string.Join(Joint, byName.Values),
            Symbol = symbol,
            Universe = universe,
            Fields = byName,
            HasOtherFields = hasOthers,
        };
    }

    private static PositionKey OfText(string text, PositionFeed feed)
    {
        var key = JsonFields.Bare(text);
        PositionName SplitAt(int index)
        {
            var symbol = JsonFields.Bare(key[(index + 1)..]);
            return new(JsonFields.Bare(key[..index]), feed.Aliases.GetValueOrDefault(symbol, symbol));
        }

        var splits = Enumerable.Range(0, Math.Max(0, key.Length - 1)).Where(index => key[index] is '|' or ':' or '/' or ',').Take(MostReadings).Reverse().Select(SplitAt);
        var stated = key.LastIndexOf('|') is > 0 and var bar && bar < key.Length - 1 ? SplitAt(bar) : new(key, null);
        return new([.. splits.Prepend(new(key, null)).Where(name => BookNames.IsValid(name.Book) && !(name.Symbol?.Length > BookNames.Longest))], stated) { Id = key };
    }
}
