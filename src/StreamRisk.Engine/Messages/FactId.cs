using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace StreamRisk.Engine.Messages;

/// <summary>A message's id: a hash of what makes it the fact that it is, so that producing it again gives the same id.</summary>
internal static class FactId
{
    public static string Of(params ReadOnlySpan<object?> parts)
    {
        var text = new StringBuilder();
        foreach (var part in parts)
        {
            var word = part is DateTime time ? Rfc3339.Of(time) : Convert.ToString(part, CultureInfo.InvariantCulture) ?? "";
            text.Append(word.Length).Append(':').Append(word);
        }

        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, 16);
    }
}
