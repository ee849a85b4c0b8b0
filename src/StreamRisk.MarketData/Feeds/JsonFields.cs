using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.MarketData.Feeds;

/// <summary>A message or a request cannot be used, because of this field.</summary>
internal sealed class FieldException(string name, string problem, string reason = FeedFault.Unreadable) : Exception($"{name}: {problem}")
{
    public string Field { get; } = name;

    public string Reason => reason;
}

/// <summary>The fields of a small JSON object, read with errors that name the field.</summary>
internal readonly struct JsonFields(JsonElement json)
{
    // No position or trade is larger, and sums of such products cannot overflow.
    private const double LargestNumber = 1e18;

    private static readonly JsonDocumentOptions Options = new() { MaxDepth = 16, AllowDuplicateProperties = false };

    public IEnumerable<string> Names => json.EnumerateObject().Select(property => property.Name);

    public static JsonFields Parse(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var root = Utf8.IsValid(bytes) ? JsonElement.Parse(bytes.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes, Options) : default;
            if (root.ValueKind != JsonValueKind.Object)
            {
                throw new FieldException("body", "a JSON object in UTF-8 is expected.");
            }

            // Half a surrogate pair passes the parser, and would throw only when its text is read.
            _ = JsonSerializer.Serialize(root);
            return new(root);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FieldException("body", $"this is not valid JSON. {error.Message}");
        }
    }

    public string? Text(string name) => Find(name) is null ? null : TextOrNull(name) ?? throw new FieldException(name, "text is expected.");

    /// <summary>Null also for a value that is no text.</summary>
    public string? TextOrNull(string name) => Find(name) switch
    {
        { ValueKind: JsonValueKind.String } value => value.GetString(),
        { ValueKind: JsonValueKind.Number } value => value.GetRawText(),
        _ => null,
    };

    public double? Number(string name) => Find(name) is { } value ? ToNumber(name, value) : null;

    public bool? Flag(string name) => Find(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.True or JsonValueKind.False } value => value.GetBoolean(),
        _ => throw new FieldException(name, "true or false is expected."),
    };

    /// <summary>An object whose values are all numbers.</summary>
    public Dictionary<string, double>? Numbers(string name) => Find(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Object } map => map.EnumerateObject().ToDictionary(entry => entry.Name, entry => ToNumber($"{name}.{entry.Name}", entry.Value)),
        _ => throw new FieldException(name, "an object of symbols and numbers is expected."),
    };

    private static double ToNumber(string name, JsonElement value) =>
        double.TryParse(value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) <= LargestNumber
            ? number
            : throw new FieldException(name, "a number no larger than 1e18 is expected.");

    private JsonElement? Find(string name) => json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
