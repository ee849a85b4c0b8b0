using System.Buffers.Text;
using System.Text.Json;

namespace StreamRisk.Kafka.Cluster;

/// <summary>A token for SASL OAUTHBEARER.</summary>
/// <param name="expires">Null if it does not say, as only a JWT does.</param>
internal sealed class BearerToken(string value, DateTimeOffset? expires)
{
    public string Value => value;

    public DateTimeOffset? Expires => expires;

    /// <summary>Null for text that is not one word.</summary>
    public static BearerToken? Parse(string text) =>
        text.Trim() is { Length: > 0 } word && word.All(letter => letter is > ' ' and <= '~') ? new(word, ExpiryOf(word)) : null;

    private static DateTimeOffset? ExpiryOf(string token)
    {
        try
        {
            return token.Split('.') is [_, var claims, _] && JsonElement.Parse(Base64Url.DecodeFromChars(claims)).TryGetProperty("exp", out var seconds)
                ? DateTimeOffset.UnixEpoch.AddSeconds(seconds.GetDouble())
                : null;
        }
        catch (Exception error) when (error is FormatException or JsonException or InvalidOperationException or ArgumentOutOfRangeException)
        {
            return null;
        }
    }
}
