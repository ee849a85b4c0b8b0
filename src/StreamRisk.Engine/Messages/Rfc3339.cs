using System.Globalization;

namespace StreamRisk.Engine.Messages;

internal static class Rfc3339
{
    public static string Of(DateTime utc) => utc.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);
}
