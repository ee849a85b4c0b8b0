using System.Buffers;
using System.Globalization;
using System.Text.Json;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Positions;

/// <summary>Takes what Kafka Connect's JSON converter writes out of its envelope, with its decimals and dates in plain text.</summary>
internal static class ConnectJson
{
    private const string DecimalType = "org.apache.kafka.connect.data.Decimal";

    public static bool IsEnvelope(JsonElement json) =>
        Field(json, "payload").ValueKind != JsonValueKind.Undefined
        && (Field(json, "schema").ValueKind is JsonValueKind.Object or JsonValueKind.Null || json.GetPropertyCount() == 1);

    public static JsonElement Plain(JsonElement json)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            var isEnvelope = IsEnvelope(json);
            Write(isEnvelope ? Field(json, "payload") : json, isEnvelope ? Field(json, "schema") : default, writer);
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }

    private static JsonElement Field(JsonElement json, string name) => json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var value) ? value : default;

    private static long? Whole(JsonElement json) => long.TryParse(json.ToString(), CultureInfo.InvariantCulture, out var number) ? number : null;

    private static void Write(JsonElement value, JsonElement schema, Utf8JsonWriter writer)
    {
        if (Logical(value, schema) is { } text)
        {
            writer.WriteStringValue(text);
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            var fields = Field(schema, "fields") is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray().ToArray() : [];
            var schemas = fields.ToLookup(field => Field(field, "field").ToString());
            writer.WriteStartObject();
            foreach (var field in value.EnumerateObject())
            {
                writer.WritePropertyName(field.Name);
                Write(field.Value, schemas[field.Name].FirstOrDefault(), writer);
            }

            writer.WriteEndObject();
        }
        else
        {
            value.WriteTo(writer);
        }
    }

    // Timestamps need nothing: they count from 1970, and their size tells their unit.
    private static string? Logical(JsonElement value, JsonElement schema)
    {
        var type = Field(schema, "name").ToString();
        return value.ValueKind switch
        {
            // Base64 can look like a number, so one that cannot be scaled must not be left as it is.
            JsonValueKind.String when type == DecimalType => Decimal(value, Field(Field(schema, "parameters"), "scale")) ?? "a decimal without its scale",
            JsonValueKind.Number when LogicalText.IsConnectDate(type) && Whole(value) is { } days => LogicalText.Date(days),

            // Debezium's decimal of variable scale.
            JsonValueKind.Object when value.GetPropertyCount() == 2 => Decimal(Field(value, "value"), Field(value, "scale")),
            _ => null,
        };
    }

    private static string? Decimal(JsonElement unscaled, JsonElement scale) =>
        unscaled.ValueKind == JsonValueKind.String && unscaled.TryGetBytesFromBase64(out var bytes) && bytes.Length is > 0 and <= LogicalText.LongestDecimal && Whole(scale) is { } places
            ? LogicalText.Decimal(bytes, places)
            : null;
}
