using System.Globalization;
using System.Text.Json;
using Google.Protobuf.Reflection;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds.Json;
using Kind = Google.Protobuf.Reflection.FieldDescriptorProto.Type;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>Spells a Protobuf payload as plain JSON by its descriptor, with the fields' names as the schema has them.</summary>
/// <param name="optional">Protobuf sends no zero. In a field of one of these names that means absent, and in any other 0.</param>
internal sealed class ProtobufJson(ProtobufSchema schema, IReadOnlySet<string> optional)
{
    private const long NanosInAUnit = 1_000_000_000;

    private int valuesLeft;

    /// <param name="payload">With its message indices.</param>
    /// <exception cref="InvalidDataException">It is no message of the schema, within the limits.</exception>
    public void Write(ReadOnlyMemory<byte> payload, Utf8JsonWriter json)
    {
        var bytes = new WireBytes(payload);
        var message = schema.MessageAt(bytes);
        valuesLeft = 10_000 + 8 * payload.Length;
        WriteMessage(message, ProtobufField.Of(bytes.TakeRest()), json);
    }

    /// <summary>Null for a message that is no single value.</summary>
    private static string? WellKnown(string type, ILookup<int, ProtobufField> fields)
    {
        long Whole(int number) => (long)fields[number].LastOrDefault().Bits;

        return type switch
        {
            ".google.protobuf.Timestamp" => LogicalText.Instant(checked(Whole(1) * TimeSpan.TicksPerSecond + EpochTime.TicksOf(Whole(2))), 1),
            ".google.type.Date" => FormattableString.Invariant($"{Whole(1):0000}-{Whole(2):00}-{Whole(3):00}"),
            ".google.type.Decimal" => WireBytes.TextOf(fields[1].LastOrDefault().Bytes),
            ".google.type.Money" => (Whole(2) + (decimal)Whole(3) / NanosInAUnit).ToString(CultureInfo.InvariantCulture),
            ".confluent.type.Decimal" => LogicalText.Decimal(fields[1].LastOrDefault().Bytes.Span, Whole(3)),
            _ => null,
        };
    }

    private static bool IsWrapper(FieldDescriptorProto field, DescriptorProto message) =>
        field.TypeName.StartsWith(".google.protobuf.", StringComparison.Ordinal) && message.Fields is [{ Name: "value" }];

    private void WriteMessage(DescriptorProto message, ILookup<int, ProtobufField> fields, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (var field in message.Fields)
        {
            var sent = fields[field.Number];
            if (IsOfUnknownType(field))
            {
                continue;
            }

            if (field.label == FieldDescriptorProto.Label.LabelRepeated)
            {
                json.WritePropertyName(field.Name);
                WriteAll(field, sent, json);
            }
            else if (sent.Any())
            {
                WireBytes.Require(sent.Last().WireType == ProtobufField.WireTypeOf(KindOf(field)), $"the field {field.Name} is of another type.");
                json.WritePropertyName(field.Name);
                WriteValue(field, sent.Last(), json);
            }
            else if (schema.HasImplicitValue(message, field) && field.type is not (Kind.TypeString or Kind.TypeBytes) && !optional.Contains(field.Name))
            {
                json.WritePropertyName(field.Name);
                WriteValue(field, default, json);
            }
        }

        json.WriteEndObject();
    }

    private void WriteAll(FieldDescriptorProto field, IEnumerable<ProtobufField> sent, Utf8JsonWriter json)
    {
        var values = sent.SelectMany(each => each.As(KindOf(field)));
        if (schema.MessageOf(field) is { Options.MapEntry: true, Fields: [var name, var content] })
        {
            json.WriteStartObject();
            foreach (var entry in values.Select(value => ProtobufField.Of(value.Bytes)))
            {
                json.WritePropertyName(entry[name.Number].LastOrDefault().Text(name.type));
                WriteValue(content, entry[content.Number].LastOrDefault(), json);
            }

            json.WriteEndObject();
            return;
        }

        json.WriteStartArray();
        foreach (var value in values)
        {
            WriteValue(field, value, json);
        }

        json.WriteEndArray();
    }

    private void WriteValue(FieldDescriptorProto field, ProtobufField value, Utf8JsonWriter json)
    {
        WireBytes.Require(json.CurrentDepth < JsonTape.Deepest && --valuesLeft >= 0, "it is nested too deep, or has too many values.");
        if (schema.MessageOf(field) is { } message)
        {
            WriteNested(field, message, ProtobufField.Of(value.Bytes), json);
        }
        else if (field.type == Kind.TypeBool)
        {
            json.WriteBooleanValue(value.Bits != 0);
        }
        else
        {
            json.WriteStringValue(schema.EnumOf(field)?.Values.Find(choice => choice.Number == (int)value.Bits)?.Name ?? value.Text(field.type));
        }
    }

    private void WriteNested(FieldDescriptorProto field, DescriptorProto message, ILookup<int, ProtobufField> fields, Utf8JsonWriter json)
    {
        if (WellKnown(field.TypeName, fields) is { } text)
        {
            json.WriteStringValue(text);
        }
        else if (IsWrapper(field, message))
        {
            WriteValue(message.Fields[0], fields[1].LastOrDefault(), json);
        }
        else
        {
            WriteMessage(message, fields, json);
        }
    }

    // Its import is neither registered nor built in.
    private bool IsOfUnknownType(FieldDescriptorProto field) => field.TypeName is not (null or "") && schema.MessageOf(field) is null && schema.EnumOf(field) is null;

    private Kind KindOf(FieldDescriptorProto field) => schema.MessageOf(field) is null ? field.type : Kind.TypeMessage;
}
