using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds;

/// <summary>A message or a request cannot be used, because of this field.</summary>
internal sealed class FieldException(string name, string problem, string reason = FeedFault.Unreadable) : Exception($"{name}: {problem}")
{
    public string Field { get; } = name;

    public string Reason => reason;
}

/// <summary>The fields of a small JSON object, read with errors that name the field.</summary>
/// <param name="message">Set when names are paths, in any case, as for <see cref="FieldPath"/>.</param>
internal readonly struct JsonFields(JsonElement json, JsonElement? message = null)
{
    // No position or trade is larger, and sums of such products cannot overflow.
    private const double LargestNumber = 1e18;

    private const string DecimalAdvice = " If this is a decimal in Base64, its scale is not in the message: set the converter's decimal.format to NUMERIC, or its schemas.enable to true.";

    private static readonly JsonDocumentOptions Options = new() { MaxDepth = 16, AllowDuplicateProperties = false };

    public IEnumerable<string> Names => json.EnumerateObject().Select(property => property.Name);

    public static JsonFields Parse(ReadOnlySpan<byte> bytes) => new(ParseObject(bytes));

    public static JsonFields ByPath(JsonElement row, JsonElement message) => new(row, message);

    /// <summary>Without the padding of a CHAR column, and without quotes around all of it.</summary>
    public static string Bare(string name) => name.Trim() is ['"' or '\'', .. var inner, _] quoted && quoted[0] == quoted[^1] && !inner.Contains(quoted[0]) ? inner.Trim() : name.Trim();

    public static JsonElement ParseObject(ReadOnlySpan<byte> bytes)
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
            return root;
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

    public bool Has(string name) => Find(name) is not null;

    /// <summary>Text or a number, <see cref="Bare"/>. Null for anything else, and if nothing is left.</summary>
    public string? Name(string name) => TextOrNull(name) is { } text && Bare(text) is { Length: > 0 } bare ? bare : null;

    /// <summary>As <see cref="Name"/>, or a truth value.</summary>
    public string? Word(string name) => Find(name) is { ValueKind: JsonValueKind.True or JsonValueKind.False } truth ? truth.GetRawText() : Name(name);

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

    public double[]? NumberList(string name) => Find(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(item => ToNumber(name, item))],
        _ => throw new FieldException(name, "a list of numbers is expected."),
    };

    private static double ToNumber(string name, JsonElement value) =>
        double.TryParse(value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) <= LargestNumber
            ? number
            : throw new FieldException(name, $"a number no larger than 1e18 is expected.{(IsBase64(value) ? DecimalAdvice : "")}");

    private static bool IsBase64(JsonElement value) => value.ValueKind == JsonValueKind.String && value.TryGetBytesFromBase64(out var bytes) && bytes.Length > 0;

    private static JsonElement? Follow(JsonElement json, string path)
    {
        foreach (var step in FieldPath.StepsOf(path))
        {
            json = json.ValueKind switch
            {
                JsonValueKind.Object when json.TryGetProperty(step, out var exact) => exact,
                JsonValueKind.Object => json.EnumerateObject().FirstOrDefault(field => field.Name.Equals(step, StringComparison.OrdinalIgnoreCase)).Value,
                JsonValueKind.Array => json.EnumerateArray().ElementAtOrDefault(FieldPath.IndexOf(step)),
                _ => default,
            };
        }

        return json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : json;
    }

    private JsonElement? Find(string name)
    {
        if (message is { } whole)
        {
            return (FieldPath.StartsAtMessage(name) ? null : Follow(json, name)) ?? Follow(whole, name);
        }

        return json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
    }
}
