using System.Buffers;
using System.Globalization;
using System.Text.Json;
using Avro;
using Avro.Generic;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>Spells an Avro record as plain JSON, so that one field mapping serves both.</summary>
internal static class AvroJson
{
    public static void Write(IBufferWriter<byte> target, GenericRecord record)
    {
        using var writer = new Utf8JsonWriter(target);
        Write(writer, record);
    }

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null or byte[] or GenericFixed:
                writer.WriteNullValue();
                break;
            case GenericRecord record:
                Write(writer, record.Schema.Fields.Select(field => KeyValuePair.Create(field.Name, record.GetValue(field.Pos))));
                break;
            case IEnumerable<KeyValuePair<string, object>> fields:
                writer.WriteStartObject();
                foreach (var (name, item) in fields)
                {
                    writer.WritePropertyName(name);
                    Write(writer, item);
                }

                writer.WriteEndObject();
                break;
            case Array items:
                writer.WriteStartArray();
                foreach (var item in items)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            default:
                writer.WriteStringValue(value switch
                {
                    // The library shifts a local-timestamp by this machine's zone. Undone, it is a clock reading for the feed's zone to place.
                    DateTime { Kind: DateTimeKind.Local } clock => clock.ToUniversalTime().ToString("O", CultureInfo.InvariantCulture)[..^1],
                    DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
                    AvroDecimal number => FormattableString.Invariant($"{number.UnscaledValue}e-{number.Scale}"),
                    GenericEnum choice => choice.Value,
                    bool truth => truth ? "true" : "false",
                    _ => Convert.ToString(value, CultureInfo.InvariantCulture),
                });
                break;
        }
    }
}
