using System.Text;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>
/// The primitives that Avro and Protobuf share, held to the payload's end. The libraries' readers believe any length that they
/// meet, so five bytes could make them allocate gigabytes.
/// </summary>
internal sealed class WireBytes(ReadOnlyMemory<byte> rest)
{
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public bool IsEmpty => rest.IsEmpty;

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    public static string TextOf(ReadOnlyMemory<byte> bytes) => StrictUtf8.GetString(bytes.Span);

    public static long Unzigzag(ulong zigzag) => (long)(zigzag >> 1) ^ -(long)(zigzag & 1);

    public ReadOnlyMemory<byte> Take(long length)
    {
        Require(length >= 0 && length <= rest.Length, "it is cut short.");
        var taken = rest[..(int)length];
        rest = rest[(int)length..];
        return taken;
    }

    public ReadOnlyMemory<byte> TakeRest() => Take(rest.Length);

    public ulong Varint()
    {
        var number = 0UL;
        for (var shift = 0; ; shift += 7)
        {
            Require(shift < 64, "a number is too long.");
            var next = Take(1).Span[0];
            number |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }
    }

    public long Zigzag() => Unzigzag(Varint());
}
