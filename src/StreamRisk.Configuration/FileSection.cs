using StreamRisk.Configuration.Yaml;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Configuration;

/// <summary>A file that the configuration names: by its path alone, or with the keys that say how to read it.</summary>
internal static class FileSection
{
    public const string PathKey = "path";

    private static readonly string[] TableKeys = [PathKey, "dateOrder", "decimal", "encoding", "separator", "sheet", "symbolColumn"];

    public static FileRequest History(Setting setting)
    {
        if (!setting.IsMapping)
        {
            return PathAlone(setting, "history");
        }

        var file = setting.Section([.. TableKeys, "columns", "last", "returns", "missing", "timeZone", "timeColumn", "priceColumn", "symbol"]);
        return Table(file, "history") with
        {
            Columns = Words(file["columns"]),
            Last = file["last"]?.Whole(1, int.MaxValue),
            Returns = file["returns"]?.OneOf<ReturnKind>(),
            Missing = new(Words(file["missing"])),
            Zone = file["timeZone"]?.Zone(),
            TimeColumn = file["timeColumn"]?.Word(),
            PriceColumn = file["priceColumn"]?.Word(),
            Symbol = file["symbol"]?.Word(),
        };
    }

    public static FileRequest Positions(Setting setting)
    {
        if (!setting.IsMapping)
        {
            return PathAlone(setting, "positions");
        }

        var file = setting.Section([.. TableKeys, "quantityColumn", "rows", "ignore"]);
        return Table(file, "positions") with
        {
            QuantityColumn = file["quantityColumn"]?.Word(),
            Rows = file["rows"]?.OneOf<RowMeaning>(),
            Ignore = Words(file["ignore"]),
        };
    }

    private static FileRequest PathAlone(Setting setting, string key) => new(setting.File()) { ConfiguredUnder = key };

    private static FileRequest Table(Section file, string key) => new(file.Required(PathKey, $"{key}.csv").File())
    {
        ConfiguredUnder = key,
        DateOrder = file["dateOrder"]?.OneOf<DateOrder>(),
        Decimal = file["decimal"]?.OneOf<DecimalMark>(),
        Encoding = file["encoding"]?.Word(),
        Separator = file["separator"]?.Text(),
        Sheet = file["sheet"]?.Word(),
        SymbolColumn = file["symbolColumn"]?.Word(),
    };

    private static List<string> Words(Setting? setting) => [.. (setting?.Items() ?? []).Select(item => item.Word()).Distinct()];
}
