using System.Globalization;
using System.Numerics;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Feeds.Json;

/// <summary>Spells the logical types of Avro, Protobuf and Kafka Connect as a JSON message would.</summary>
internal static class LogicalText
{
    /// <summary>In bytes. It holds the 76 digits of the widest database type, and printing a longer number takes quadratic time.</summary>
    public const int LongestDecimal = 64;

    /// <param name="unscaled">In two's complement, the highest byte first.</param>
    /// <exception cref="InvalidDataException">It is too long.</exception>
    public static string Decimal(ReadOnlySpan<byte> unscaled, long scale)
    {
        if (unscaled.Length > LongestDecimal)
        {
            throw new InvalidDataException($"a decimal has more than {LongestDecimal} bytes.");
        }

        var digits = new BigInteger(unscaled, isBigEndian: true).ToString(CultureInfo.InvariantCulture);
        return scale == 0 ? digits : FormattableString.Invariant($"{digits}e{-scale}");
    }

    /// <summary>For a count of days since 1970. One that is no date is left as it is, to be refused only if it is used.</summary>
    public static string Date(long days) => Clock(days, TimeSpan.TicksPerDay, "yyyy-MM-dd");

    /// <summary>For a count since 1970 in UTC, of units of so many ticks of 100 ns.</summary>
    public static string Instant(long count, long unit) => Clock(count, unit, "yyyy-MM-ddTHH:mm:ss.fffffffZ");

    /// <summary>As <see cref="Instant"/>, on a clock that the feed's zone must place.</summary>
    public static string LocalTime(long count, long unit) => Clock(count, unit, "yyyy-MM-ddTHH:mm:ss.fffffff");

    /// <summary>Whether Kafka Connect or Debezium gives this name to a count of days.</summary>
    public static bool IsConnectDate(string? name) => name is "org.apache.kafka.connect.data.Date" or "io.debezium.time.Date";

    private static string Clock(long count, long unit, string format) =>
        EpochTime.Of(count, unit)?.ToString(format, CultureInfo.InvariantCulture) ?? FormattableString.Invariant($"{count} (out of range)");
}
