using System.Text.Json;
using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;

namespace StreamRisk.Monitor.Stages;

/// <summary>What the key of a position names: a book, or a book and a symbol, as plain text or as Kafka Connect writes a key.</summary>
/// <param name="Readings">All that it may mean, the likeliest first. Books and symbols may themselves hold separators.</param>
/// <param name="Stated">The reading that can stand in for a message's fields.</param>
internal sealed record PositionKey(IReadOnlyList<PositionName> Readings, PositionName? Stated, string? Universe = null)
{
    private const int MostReadings = 16;
    private const string StructStart = "Struct{";
    private static readonly PositionKey None = new([], null);

    public static PositionKey Of(string? key) => key switch
    {
        null => None,
        ['{', .., '}'] or ['"', .., '"'] when key.Contains('"', StringComparison.Ordinal) => Json(key) is { } json ? OfJson(json) : None,
        [.., '}'] when key.StartsWith(StructStart, StringComparison.Ordinal) =>
            OfFields(key[StructStart.Length..^1].Split(',').Select(field => field.Split('=', 2)).Select(parts => (parts[0], parts[^1]))),
        _ => OfText(key),
    };

    /// <summary>Compaction then keeps this position until another record of the same book and symbol comes.</summary>
    public bool Names(string book, string? symbol) => symbol is not null && Readings.Contains(new(book, symbol));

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

    private static PositionKey OfJson(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.String => OfText(json.GetString()!),
        JsonValueKind.Object when json.TryGetProperty("schema", out _) && json.TryGetProperty("payload", out var payload) => OfJson(payload),
        JsonValueKind.Object => OfFields(
            from field in json.EnumerateObject()
            where field.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number
            select (field.Name, field.Value.ToString())),
        _ => None,
    };

    private static PositionKey OfFields(IEnumerable<(string Name, string Value)> fields)
    {
        var byName = fields.ToLookup(field => field.Name, field => field.Value, StringComparer.OrdinalIgnoreCase);
        if (byName["book"].FirstOrDefault() is not { } book)
        {
            return None;
        }

        // With a field such as "ticker" it names some part of the book, and a tombstone must not close all of that.
        var name = new PositionName(book, byName["symbol"].FirstOrDefault());
        var isWhole = name.Symbol is not null || byName.Count == (byName.Contains("universe") ? 2 : 1);
        return new(isWhole && BookNames.IsValid(book) ? [name] : [], name, byName["universe"].FirstOrDefault());
    }

    private static PositionKey OfText(string key)
    {
        PositionName SplitAt(int index) => new(key[..index], key[(index + 1)..]);

        var splits = Enumerable.Range(0, Math.Max(0, key.Length - 1)).Where(index => key[index] is '|' or ':' or '/' or ',').Take(MostReadings).Reverse().Select(SplitAt);
        var stated = key.LastIndexOf('|') is > 0 and var bar && bar < key.Length - 1 ? SplitAt(bar) : new(key, null);
        return new([.. splits.Prepend(new(key, null)).Where(name => BookNames.IsValid(name.Book) && !(name.Symbol?.Length > BookNames.Longest))], stated);
    }
}
