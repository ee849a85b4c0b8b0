using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;
using StreamRisk.MarketData.Feeds.Registry;

namespace StreamRisk.MarketData.Feeds.Positions;

/// <summary>Turns the keys and values of the positions topic into JSON. Their first byte tells whether they are framed for a schema registry.</summary>
internal sealed class PositionDecoder(PositionFeed feed, string topic) : IDisposable
{
    private const int LongestKey = 16 << 10;

    private readonly RegistryReader? registry = feed.SchemaRegistry is { } settings
        ? new(settings, topic, new[] { feed.Fields.Time, feed.Fields.Price }.OfType<string>().Select(FieldPath.NameOf))
        : null;

    /// <summary>Null for none. One that is not text, such as a number in binary, is given in hexadecimal.</summary>
    /// <exception cref="FeedUnavailableException">The schema registry does not answer.</exception>
    public string? Key(byte[]? key)
    {
        if (key is null or [])
        {
            return null;
        }

        var bytes = key.AsSpan(0, Math.Min(key.Length, LongestKey));
        try
        {
            return registry is not null && RegistryReader.IsFramed(bytes) ? Encoding.UTF8.GetString(registry.ToJson(bytes)) : AsText(bytes);
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            return AsText(bytes);
        }
    }

    /// <exception cref="FieldException">The message is at fault.</exception>
    /// <exception cref="FeedUnavailableException">The schema registry is.</exception>
    public ReadOnlySpan<byte> Value(byte[] value)
    {
        if (value.Length > FeedDecoder.LargestMessage)
        {
            throw new FieldException("body", $"it has {value.Length} bytes, and the limit is {FeedDecoder.LargestMessage}.", FeedFault.TooLarge);
        }

        if (!RegistryReader.IsFramed(value))
        {
            return value;
        }

        try
        {
            return (registry ?? throw new FieldException("body", "it is framed for a schema registry. Set schemaRegistry in the configuration.")).ToJson(value);
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            throw new FieldException("body", error.Message);
        }
    }

    public void Dispose() => registry?.Dispose();

    private static string AsText(ReadOnlySpan<byte> key) => key[0] != 0 && Utf8.IsValid(key) ? Encoding.UTF8.GetString(key) : $$"""{"bytes":"{{Convert.ToHexString(key)}}"}""";
}
