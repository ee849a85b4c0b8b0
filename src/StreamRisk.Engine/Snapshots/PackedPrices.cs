using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Serialization;
using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Snapshots;

/// <summary>
/// Stores prices, which are most of a journal, as <c>[names, bytes]</c>. The bytes begin with the number of prices. Each then has its
/// name's index, its number of ticks, the differences of its time, offset and time of writing from the price before, and its 8 bytes.
/// Whole numbers are LEB128, differences after zigzag. Pending jumps, if there are any, follow as a third element.
/// Version 1 has an object with an array for each column.
/// </summary>
internal sealed class PackedPrices : JsonConverter<PriceColumns>
{
    private const int MostBytesOfAPrice = (5 * 10) + sizeof(double);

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
        var bytes = new Cursor(reader.GetBytesFromBase64());
        reader.Read();
        if (reader.TokenType == JsonTokenType.EndArray)
        {
            return Unpack(names, bytes);
        }

        var pending = JsonSerializer.Deserialize<PendingPrint[]>(ref reader, options);
        reader.Read();
        return Unpack(names, bytes) with { Pending = pending };
    }

    public override void Write(Utf8JsonWriter writer, PriceColumns value, JsonSerializerOptions options)
    {
        if (value.Written is not { } written)
        {
            JsonSerializer.Serialize(writer, new Plain(value.Symbols, value.Times, value.Prices, value.Offsets, value.Ticks, null), options);
            return;
        }

        var names = new OrderedDictionary<string, int>();
        var bytes = new Cursor(new byte[MostBytesOfAPrice * (written.Length + 1)]);
        bytes.PutWhole(written.Length);
        for (var i = 0; i < written.Length; i++)
        {
            names.TryAdd(value.Symbols[i], names.Count);
            bytes.PutWhole(names[value.Symbols[i]]);
            bytes.PutWhole(value.Ticks[i]);
            WriteStep(bytes, value.Times, i);
            WriteStep(bytes, value.Offsets, i);
            WriteStep(bytes, written, i);
            bytes.PutDouble(value.Prices[i]);
        }

        writer.WriteStartArray();
        JsonSerializer.Serialize<IEnumerable<string>>(writer, names.Keys, options);
        writer.WriteBase64StringValue(bytes.Passed);
        if (value.Pending is not null)
        {
            JsonSerializer.Serialize(writer, value.Pending, options);
        }

        writer.WriteEndArray();
    }

    private static PriceColumns Unpack(string[] names, Cursor bytes)
    {
        var count = (int)bytes.TakeWhole();
        var columns = new PriceColumns(new string[count], new long[count], new double[count], new long[count], new int[count], new long[count]);
        for (var i = 0; i < count; i++)
        {
            columns.Symbols[i] = names[(int)bytes.TakeWhole()];
            columns.Ticks[i] = (int)bytes.TakeWhole();
            ReadStep(bytes, columns.Times, i);
            ReadStep(bytes, columns.Offsets, i);
            ReadStep(bytes, columns.Written!, i);
            columns.Prices[i] = bytes.TakeDouble();
        }

        return columns;
    }

    private static void WriteStep(Cursor bytes, long[] column, int index)
    {
        var step = column[index] - (index == 0 ? 0 : column[index - 1]);
        bytes.PutWhole((step << 1) ^ (step >> 63));
    }

    private static void ReadStep(Cursor bytes, long[] column, int index)
    {
        var zigzag = bytes.TakeWhole();
        column[index] = ((zigzag >>> 1) ^ -(zigzag & 1)) + (index == 0 ? 0 : column[index - 1]);
    }

    private sealed class Cursor(byte[] bytes)
    {
        private int place;

        public ReadOnlySpan<byte> Passed => bytes.AsSpan(0, place);

        public void PutWhole(long number)
        {
            for (; number is < 0 or >= 0x80; number >>>= 7)
            {
                bytes[place++] = (byte)(number | 0x80);
            }

            bytes[place++] = (byte)number;
        }

        public long TakeWhole()
        {
            var number = 0L;
            for (var shift = 0; ; shift += 7)
            {
                var next = bytes[place++];
                number |= (long)(next & 0x7F) << shift;
                if (next < 0x80)
                {
                    return number;
                }
            }
        }

        public void PutDouble(double number)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(place), number);
            place += sizeof(double);
        }

        public double TakeDouble()
        {
            place += sizeof(double);
            return BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(place - sizeof(double)));
        }
    }

    private sealed record Plain(string[] Symbols, long[] Times, double[] Prices, long[] Offsets, int[] Ticks, long[]? Written);
}
