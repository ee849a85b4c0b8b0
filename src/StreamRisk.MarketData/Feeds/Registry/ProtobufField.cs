using System.Buffers.Binary;
using System.Globalization;
using Kind = Google.Protobuf.Reflection.FieldDescriptorProto.Type;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>One value as Protobuf puts it on the wire. The default value is that of a field which is not there.</summary>
/// <param name="Bits">Of a number.</param>
/// <param name="Bytes">Of text, a message or packed numbers.</param>
internal readonly record struct ProtobufField(int Number, int WireType, ulong Bits, ReadOnlyMemory<byte> Bytes)
{
    private const int Varint = 0, Fixed64 = 1, Delimited = 2, Fixed32 = 5;

    /// <summary>The fields of a message, by their numbers.</summary>
    public static ILookup<int, ProtobufField> Of(ReadOnlyMemory<byte> message)
    {
        var bytes = new WireBytes(message);
        List<ProtobufField> fields = [];
        while (!bytes.IsEmpty)
        {
            var tag = bytes.Varint();
            WireBytes.Require(tag is >= 8 and <= uint.MaxValue, "a field has no number.");
            fields.Add(Read(bytes, (int)(tag >> 3), (int)(tag & 7)));
        }

        return fields.ToLookup(field => field.Number);
    }

    /// <summary>Its values of this type: several if they are packed.</summary>
    public IEnumerable<ProtobufField> As(Kind kind)
    {
        var expected = WireTypeOf(kind);
        if (WireType == expected)
        {
            yield return this;
            yield break;
        }

        WireBytes.Require(WireType == Delimited, $"field {Number} is of another type.");
        for (var packed = new WireBytes(Bytes); !packed.IsEmpty;)
        {
            yield return Read(packed, Number, expected);
        }
    }

    /// <summary>For any type but a message or a truth value.</summary>
    public string Text(Kind kind) => kind switch
    {
        Kind.TypeString => WireBytes.TextOf(Bytes),
        Kind.TypeBytes => Convert.ToBase64String(Bytes.Span),
        Kind.TypeDouble => BitConverter.UInt64BitsToDouble(Bits).ToString(CultureInfo.InvariantCulture),
        Kind.TypeFloat => BitConverter.UInt32BitsToSingle((uint)Bits).ToString(CultureInfo.InvariantCulture),
        Kind.TypeSint32 or Kind.TypeSint64 => WireBytes.Unzigzag(Bits).ToString(CultureInfo.InvariantCulture),
        Kind.TypeInt32 or Kind.TypeSfixed32 or Kind.TypeEnum => ((int)Bits).ToString(CultureInfo.InvariantCulture),
        Kind.TypeInt64 or Kind.TypeSfixed64 => ((long)Bits).ToString(CultureInfo.InvariantCulture),
        _ => Bits.ToString(CultureInfo.InvariantCulture),
    };

    public static int WireTypeOf(Kind kind) => kind switch
    {
        Kind.TypeString or Kind.TypeBytes or Kind.TypeMessage => Delimited,
        Kind.TypeDouble or Kind.TypeFixed64 or Kind.TypeSfixed64 => Fixed64,
        Kind.TypeFloat or Kind.TypeFixed32 or Kind.TypeSfixed32 => Fixed32,
        _ => Varint,
    };

    private static ProtobufField Read(WireBytes bytes, int number, int wireType) => wireType switch
    {
        Varint => new(number, wireType, bytes.Varint(), default),
        Fixed64 => new(number, wireType, BinaryPrimitives.ReadUInt64LittleEndian(bytes.Take(sizeof(ulong)).Span), default),
        Fixed32 => new(number, wireType, BinaryPrimitives.ReadUInt32LittleEndian(bytes.Take(sizeof(uint)).Span), default),
        Delimited => new(number, wireType, 0, bytes.Take((long)bytes.Varint())),
        _ => throw new InvalidDataException($"field {number} is a group, or is damaged."),
    };
}
