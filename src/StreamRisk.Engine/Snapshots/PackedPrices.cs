using System.Text.Json;
using System.Text.Json.Serialization;
using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Snapshots;

/// <summary>
/// Stores prices, which are most of a journal, as <c>[names, bytes]</c>. The bytes begin with the number of prices. Each then has its
/// name's index, its number of ticks, the differences of its time, offset and time of writing from the price before, and its 8 bytes.
/// Whole numbers are LEB128, differences after zigzag. Version 1 has an object with an array for each column.
/// </summary>
internal sealed class PackedPrices : JsonConverter<PriceColumns>
{
    public override PriceColumns Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            var plain = JsonSerializer.Deserialize<Plain>(ref reader, options)!;
            return new(plain.Symbols, plain.Times, plain.Prices, plain.Offsets, plain.Ticks, plain.Written);
        }

        reader.Read();
        var names = JsonSerializer.Deserialize<string[]>(ref reader, options)!;
        reader.Read();
        using var bytes = new BinaryReader(new MemoryStream(reader.GetBytesFromBase64()));
        reader.Read();
        return Unpack(names, bytes);
    }

    public override void Write(Utf8JsonWriter writer, PriceColumns value, JsonSerializerOptions options)
    {
        if (value.Written is not { } written)
        {
            JsonSerializer.Serialize(writer, new Plain(value.Symbols, value.Times, value.Prices, value.Offsets, value.Ticks, null), options);
            return;
        }

        var names = new OrderedDictionary<string, int>();
        using var packed = new MemoryStream(24 * written.Length + 8);
        using var bytes = new BinaryWriter(packed);
        bytes.Write7BitEncodedInt(written.Length);
        for (var i = 0; i < written.Length; i++)
        {
            names.TryAdd(value.Symbols[i], names.Count);
            bytes.Write7BitEncodedInt(names[value.Symbols[i]]);
            bytes.Write7BitEncodedInt(value.Ticks[i]);
            WriteStep(bytes, value.Times, i);
            WriteStep(bytes, value.Offsets, i);
            WriteStep(bytes, written, i);
            bytes.Write(value.Prices[i]);
        }

        writer.WriteStartArray();
        JsonSerializer.Serialize<IEnumerable<string>>(writer, names.Keys, options);
        writer.WriteBase64StringValue(packed.GetBuffer().AsSpan(0, (int)packed.Length));
        writer.WriteEndArray();
    }

    private static PriceColumns Unpack(string[] names, BinaryReader bytes)
    {
        var count = bytes.Read7BitEncodedInt();
        var columns = new PriceColumns(new string[count], new long[count], new double[count], new long[count], new int[count], new long[count]);
        for (var i = 0; i < count; i++)
        {
            columns.Symbols[i] = names[bytes.Read7BitEncodedInt()];
            columns.Ticks[i] = bytes.Read7BitEncodedInt();
            ReadStep(bytes, columns.Times, i);
            ReadStep(bytes, columns.Offsets, i);
            ReadStep(bytes, columns.Written!, i);
            columns.Prices[i] = bytes.ReadDouble();
        }

        return columns;
    }

    private static void WriteStep(BinaryWriter bytes, long[] column, int index)
    {
        var step = column[index] - (index == 0 ? 0 : column[index - 1]);
        bytes.Write7BitEncodedInt64((step << 1) ^ (step >> 63));
    }

    private static void ReadStep(BinaryReader bytes, long[] column, int index)
    {
        var zigzag = bytes.Read7BitEncodedInt64();
        column[index] = ((zigzag >>> 1) ^ -(zigzag & 1)) + (index == 0 ? 0 : column[index - 1]);
    }

    private sealed record Plain(string[] Symbols, long[] Times, double[] Prices, long[] Offsets, int[] Ticks, long[]? Written);
}
