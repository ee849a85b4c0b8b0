using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;
using Avro;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>
/// Spells an Avro payload as plain JSON by the schema that it was written with, so that one field mapping serves both. The library's
/// own reader takes two schemas that differ only in a logical type for one, and gives a date as a midnight.
/// </summary>
internal sealed class AvroJson
{
    private readonly WireBytes bytes;
    private readonly Utf8JsonWriter json;

    /// <summary>Nulls take no bytes, so the payload's end alone does not bound their number.</summary>
    private int valuesLeft;

    private AvroJson(ReadOnlyMemory<byte> payload, Utf8JsonWriter json)
    {
        bytes = new(payload);
        valuesLeft = 1000 + 8 * payload.Length;
        this.json = json;
    }

    /// <exception cref="InvalidDataException">The payload is not one value of the schema, within the limits.</exception>
    public static void Write(Schema schema, ReadOnlyMemory<byte> payload, Utf8JsonWriter json)
    {
        var reader = new AvroJson(payload, json);
        reader.Write(schema);
        WireBytes.Require(reader.bytes.IsEmpty, "bytes are left over.");
    }

    private static string? Property(Schema schema, string name) => schema.GetProperty(name)?.Trim('"');

    private static string Whole(long number, string? type) => type switch
    {
        "date" => LogicalText.Date(number),
        "timestamp-millis" => LogicalText.Instant(number, TimeSpan.TicksPerMillisecond),
        "timestamp-micros" => LogicalText.Instant(number, TimeSpan.TicksPerMicrosecond),
        "timestamp-nanos" => LogicalText.Instant(EpochTime.TicksOf(number), 1),
        "local-timestamp-millis" => LogicalText.LocalTime(number, TimeSpan.TicksPerMillisecond),
        "local-timestamp-micros" => LogicalText.LocalTime(number, TimeSpan.TicksPerMicrosecond),
        "local-timestamp-nanos" => LogicalText.LocalTime(EpochTime.TicksOf(number), 1),
        _ => LogicalText.IsConnectDate(type) ? LogicalText.Date(number) : number.ToString(CultureInfo.InvariantCulture),
    };

    private void Write(Schema declared)
    {
        WireBytes.Require(json.CurrentDepth < JsonTape.Deepest && --valuesLeft >= 0, "it is nested too deep, or has too many values.");
        switch ((declared as LogicalSchema)?.BaseSchema ?? declared)
        {
            case RecordSchema record:
                json.WriteStartObject();
                foreach (var field in record.Fields)
                {
                    json.WritePropertyName(field.Name);
                    Write(field.Schema);
                }

                json.WriteEndObject();
                break;
            case UnionSchema union:
                Write(union[Choice(union.Count)]);
                break;
            case ArraySchema array:
                json.WriteStartArray();
                ForEachItem(() => Write(array.ItemSchema));
                json.WriteEndArray();
                break;
            case MapSchema map:
                json.WriteStartObject();
                ForEachItem(() => WriteEntry(map.ValueSchema));
                json.WriteEndObject();
                break;
            case { Tag: Schema.Type.Null }:
                json.WriteNullValue();
                break;
            case { Tag: Schema.Type.Boolean }:
                json.WriteBooleanValue(bytes.Take(1).Span[0] != 0);
                break;
            case var plain:
                json.WriteStringValue(Text(plain, declared));
                break;
        }
    }

    private string Text(Schema plain, Schema declared)
    {
        var type = (declared as LogicalSchema)?.LogicalTypeName ?? Property(declared, "connect.name");
        switch (plain.Tag)
        {
            case Schema.Type.Int or Schema.Type.Long:
                return Whole(bytes.Zigzag(), type);
            case Schema.Type.Float:
                return BinaryPrimitives.ReadSingleLittleEndian(bytes.Take(sizeof(float)).Span).ToString(CultureInfo.InvariantCulture);
            case Schema.Type.Double:
                return BinaryPrimitives.ReadDoubleLittleEndian(bytes.Take(sizeof(double)).Span).ToString(CultureInfo.InvariantCulture);
            case Schema.Type.String:
                return WireBytes.TextOf(bytes.Take(bytes.Zigzag()));
            case Schema.Type.Enumeration when plain is EnumSchema choices:
                return choices[Choice(choices.Count)];
            default:
                var raw = bytes.Take((plain as FixedSchema)?.Size ?? bytes.Zigzag()).Span;
                return type == "decimal" ? LogicalText.Decimal(raw, int.Parse(Property(declared, "scale") ?? "0", CultureInfo.InvariantCulture)) : Convert.ToBase64String(raw);
        }
    }

    private int Choice(int count)
    {
        var index = bytes.Zigzag();
        WireBytes.Require(index >= 0 && index < count, "a union or an enum has no such choice.");
        return (int)index;
    }

    private void WriteEntry(Schema value)
    {
        json.WritePropertyName(WireBytes.TextOf(bytes.Take(bytes.Zigzag())));
        Write(value);
    }

    private void ForEachItem(Action write)
    {
        while (bytes.Zigzag() is not 0 and var count)
        {
            if (count < 0)
            {
                // A negative count is followed by the block's size in bytes.
                bytes.Zigzag();
            }

            for (; count != 0; count -= Math.Sign(count))
            {
                write();
            }
        }
    }
}
