using System.Globalization;
using System.Text.Json;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Specification;

namespace StreamRisk.Studies.Setup;

/// <summary>Spells how a file is to be read, as the keys of a configuration and as the options of a command.</summary>
internal static class ReadingKeys
{
    /// <param name="folder">The configuration's, where its paths start.</param>
    public static List<string> AsYaml(FileRequest request, string folder) =>
    [
        $"path: {Quoting.Yaml(RelativePath(request, folder))}",
        .. Given(request).Select(key => $"{key.Name}: {(key.Values is [var one] ? Quoting.Yaml(one) : Quoting.YamlList(key.Values))}"),
    ];

    /// <summary>The path, and then its options.</summary>
    public static string AsArguments(FileRequest request) => string.Concat(
        Given(request).Select(key => $" --{JsonNamingPolicy.KebabCaseLower.ConvertName(key.Name)} {Quoting.Shell(string.Join(',', key.Values))}")
            .Prepend(Quoting.Shell(request.Path)));

    private static string RelativePath(FileRequest request, string folder) =>
        Path.GetRelativePath(folder, request.Path).Replace(Path.DirectorySeparatorChar, '/');

    private static IEnumerable<(string Name, IReadOnlyList<string> Values)> Given(FileRequest request)
    {
        (string Name, IReadOnlyList<string> Values)[] keys =
        [
            ("columns", request.Columns),
            ("last", One(request.Last?.ToString(CultureInfo.InvariantCulture))),
            ("missing", request.Missing.Words),
            ("dateOrder", Named(request.DateOrder)),
            ("decimal", Named(request.Decimal)),
            ("timeZone", One(request.Zone?.Id)),
            ("encoding", One(request.Encoding)),
            ("separator", One(request.Separator)),
            ("sheet", One(request.Sheet)),
            ("timeColumn", One(request.TimeColumn)),
            ("symbolColumn", One(request.SymbolColumn)),
            ("priceColumn", One(request.PriceColumn)),
            ("quantityColumn", One(request.QuantityColumn)),
            ("symbol", One(request.Symbol)),
            ("rows", Named(request.Rows)),
        ];
        return keys.Where(key => key.Values.Count > 0);
    }

    private static string[] One(string? value) => value is null ? [] : [value];

    private static string[] Named<T>(T? value) where T : struct, Enum => value is { } given ? [Names.Of(given)] : [];
}
