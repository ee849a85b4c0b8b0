using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace StreamRisk.Engine.Snapshots;

/// <summary>
/// The stored form of snapshots and journal entries: <c>{"version":2,"content":…}</c>, with arrays of numbers as Base64
/// of their little-endian bytes. A field may be added if its default suits older data; anything else takes a new version.
/// </summary>
internal static class Stored
{
    public const int Version = 2;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        IncludeFields = true,
        Converters = { new Packed<double>(), new Packed<float>(), new Packed<long>(), new Packed<int>(), new PackedPrices(), new JsonStringEnumConverter() },
    };

    public static byte[] Write<T>(T content) => JsonSerializer.SerializeToUtf8Bytes(new Envelope<T>(Version, content), Options);

    /// <exception cref="NotSupportedException">A later release wrote it.</exception>
    /// <exception cref="JsonException">It is no stored form at all.</exception>
    public static T Read<T>(ReadOnlySpan<byte> bytes) => VersionOf(bytes) is var version and (< 1 or > Version)
        ? throw new NotSupportedException($"Stored data has version {version}, and this release reads up to version {Version}. Run the release that wrote it, or a later one.")
        : JsonSerializer.Deserialize<Envelope<T>>(bytes, Options)!.Content ?? throw new JsonException("It has no content.");

    /// <exception cref="JsonException">It is no stored form.</exception>
    public static int VersionOf(ReadOnlySpan<byte> bytes)
    {
        var reader = new Utf8JsonReader(bytes);
        var named = reader.Read() && reader.Read() && reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals("version"u8);
        return named && reader.Read() && reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var version)
            ? version
            : throw new JsonException("It does not begin with a version.");
    }

    private sealed record Envelope<T>(int Version, T? Content);

    private sealed class Packed<T> : JsonConverter<T[]> where T : unmanaged
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64()).ToArray();

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
