using StreamRisk.Configuration.Yaml;

namespace StreamRisk.Configuration;

internal static class SplitRatio
{
    /// <summary>New shares for each old one: 4, 4:1, 4/1 or 4-for-1. Null for anything else.</summary>
    public static double? Parse(string text) =>
        Array.ConvertAll(text.ToLowerInvariant().Split(["-for-", "for", ":", "/"], StringSplitOptions.TrimEntries), Values.Parse) switch
        {
            [> 0 and var ratio] => ratio,
            [> 0 and var after, > 0 and var before] when double.IsNormal(after / before) => after / before,
            _ => null,
        };
}
