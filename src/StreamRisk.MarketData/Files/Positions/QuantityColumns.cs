using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>The columns that give a position's size: one with a sign, or one for what is held long and one for what is held short.</summary>
/// <param name="Main">May be <paramref name="Long"/> or <paramref name="Short"/>, where the table has no other.</param>
internal sealed record QuantityColumns(int Main, int? Long, int? Short)
{
    private const string Names = "quantity qty shares position units netposition netquantity netqty sharesheld pos contracts holding "
        + "anzahl stück stückzahl stücknominale menge bestand aantal quantité quantità cantidad 数量";

    public IEnumerable<int> All => new[] { Main, Long, Short }.OfType<int>().Distinct();

    /// <summary>Null if the table has none.</summary>
    /// <param name="named">The key of the column that the user chose.</param>
    public static QuantityColumns? Find(string[] keys, string? named)
    {
        var usual = Fields.Find(keys, Names.Split(' '));
        var longs = Fields.Find(keys, NamesOf("long"));
        var shorts = Fields.Find(keys, NamesOf("short"));
        if (longs is null || shorts is null)
        {
            // Alone, "Short" is a flag, and "Shares Short" is the whole market's short interest.
            longs = longs is { } onlyLong && keys[onlyLong] == "long" ? null : longs;
            shorts = shorts is { } onlyShort && keys[onlyShort] is "short" or "sharesshort" ? null : shorts;
        }

        var main = named is not null ? Fields.Find(keys, [named]) : usual ?? (shorts is null ? null : longs);
        if (main is null)
        {
            return null;
        }

        return new(main == shorts ? longs ?? usual ?? main.Value : main.Value, longs, shorts);
    }

    /// <summary>The cell that shows whether a row has a quantity at all.</summary>
    public string CellOf(Row row) => CellKinds.IsMissing(row[Main]) && Short is { } shorts ? row[shorts] : row[Main];

    private static IEnumerable<string> NamesOf(string side) => Names.Split(' ').SelectMany(name => new[] { side + name, name + side }).Append(side);
}
