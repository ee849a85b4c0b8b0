using Avro;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>
/// Walks an Avro payload before the library reads it. The library believes any length that it meets, so five bytes could
/// make it allocate gigabytes, and a recursive schema could overflow its stack.
/// </summary>
internal ref struct AvroBounds(ReadOnlySpan<byte> payload)
{
    private ReadOnlySpan<byte> rest = payload;

    /// <summary>Nulls take no bytes, so the payload's end alone does not bound their number.</summary>
    private int valuesLeft = 1000 + 8 * payload.Length;

    /// <exception cref="InvalidDataException">The payload is not one value of the schema, within the limits.</exception>
    public static void Check(Schema schema, ReadOnlySpan<byte> payload)
    {
        var bounds = new AvroBounds(payload);
        bounds.Skip(schema, 0);
        Require(bounds.rest.IsEmpty, "bytes are left over.");
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private void Skip(Schema schema, int depth)
    {
        Require(depth <= JsonTape.Deepest && --valuesLeft >= 0, "it is nested too deep, or has too many values.");
        switch (schema)
        {
            case LogicalSchema logical:
                Skip(logical.BaseSchema, depth);
                break;
            case RecordSchema record:
                foreach (var field in record.Fields)
                {
                    Skip(field.Schema, depth + 1);
                }

                break;
            case UnionSchema union:
                var branch = Long();
                Require(branch >= 0 && branch < union.Count, "a union has no such branch.");
                Skip(union[(int)branch], depth);
                break;
            case ArraySchema array:
                SkipBlocks(array.ItemSchema, keyed: false, depth + 1);
                break;
            case MapSchema map:
                SkipBlocks(map.ValueSchema, keyed: true, depth + 1);
                break;
            case { Tag: Schema.Type.Int or Schema.Type.Long or Schema.Type.Enumeration }:
                Long();
                break;
            default:
                Take(schema.Tag switch
                {
                    Schema.Type.Boolean => 1,
                    Schema.Type.Float => 4,
                    Schema.Type.Double => 8,
                    Schema.Type.String or Schema.Type.Bytes => Long(),
                    _ => (schema as FixedSchema)?.Size ?? 0,
                });
                break;
        }
    }

    private void SkipBlocks(Schema item, bool keyed, int depth)
    {
        while (Long() is not 0 and var count)
        {
            if (count < 0)
            {
                // A negative count is followed by the block's size in bytes.
                Long();
            }

            for (; count != 0; count -= Math.Sign(count))
            {
                Take(keyed ? Long() : 0);
                Skip(item, depth);
            }
        }
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        Require(length >= 0 && length <= rest.Length, "it is cut short.");
        var taken = rest[..(int)length];
        rest = rest[(int)length..];
        return taken;
    }

    private long Long()
    {
        var zigzag = 0UL;
        for (var (shift, more) = (0, true); more; shift += 7)
        {
            Require(shift < 64, "a number is too long.");
            var next = Take(1)[0];
            (zigzag, more) = (zigzag | ((ulong)(next & 0x7F) << shift), next >= 0x80);
        }

        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }
}
