using System.Globalization;
using Parquet.Meta;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>Spells a value into <paramref name="room"/>, unless it is text already.</summary>
internal delegate ReadOnlySpan<char> Speller<T>(T value, char[] room);

/// <summary>
/// The dates, times and decimals that Parquet stores as whole numbers. The library converts them in some encodings only, and not in
/// the one that DuckDB and Spark choose for the format's second version.
/// </summary>
internal static class ParquetCounts
{
    private const string OutOfRange = "(out of range)";
    private const string Timestamp = "yyyy-MM-ddTHH:mm:ss.FFFFFFF";

    /// <summary>Null if the column's numbers stand for themselves.</summary>
    public static Speller<long>? SpellerOf(SchemaElement column) => column switch
    {
        { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => Since1970(TimeSpan.TicksPerDay, "yyyy-MM-dd"),
        { LogicalType.TIMESTAMP: { } stamp } => Since1970(TicksOf(stamp.Unit), stamp.IsAdjustedToUTC ? $"{Timestamp}Z" : Timestamp),
        { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => Since1970(TimeSpan.TicksPerMillisecond, $"{Timestamp}Z"),
        { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => Since1970(TimeSpan.TicksPerMicrosecond, $"{Timestamp}Z"),
        { LogicalType.TIME: { } time } => Since1970(TicksOf(time.Unit), "HH:mm:ss.FFFFFFF"),
        { LogicalType.DECIMAL: { } number } => Scaled(number.Scale),
        { ConvertedType: ConvertedType.DECIMAL } => Scaled(column.Scale ?? 0),
        _ => null,
    };

    public static ReadOnlySpan<char> Format<T>(T value, char[] room, string? format = null) where T : ISpanFormattable =>
        value.TryFormat(room, out var length, format, CultureInfo.InvariantCulture) ? room.AsSpan(0, length) : OutOfRange;

    /// <summary>Null for nanoseconds.</summary>
    private static long? TicksOf(TimeUnit unit) => unit switch
    {
        { MILLIS: not null } => TimeSpan.TicksPerMillisecond,
        { MICROS: not null } => TimeSpan.TicksPerMicrosecond,
        _ => null,
    };

    private static Speller<long> Since1970(long? unit, string format) => (count, room) =>
        EpochTime.Of(unit is null ? EpochTime.TicksOf(count) : count, unit ?? 1) is { } time ? Format(time, room, format) : OutOfRange;

    private static Speller<long> Scaled(int places)
    {
        var unit = new decimal(1, 0, 0, isNegative: false, checked((byte)places));
        return (count, room) => Format(count * unit, room);
    }
}
