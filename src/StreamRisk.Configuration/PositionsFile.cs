using StreamRisk.Configuration.Yaml;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.Configuration;

/// <summary>A book's positions as a table: a column of symbols and one of quantities. Lots of one symbol add up.</summary>
internal static class PositionsFile
{
    public static Dictionary<string, double> Read(string path, IReadOnlySet<string> symbols)
    {
        var request = new FileRequest(path);
        var source = RowSource.Of(request);
        using var reader = source.Open();
        var (symbol, quantity, width) = (0, 1, 2);
        var side = -1;
        var positions = new Dictionary<string, double>();
        for (var first = true; reader.Next(); first = false)
        {
            var row = reader.Copy();
            if (first && !row.Cells.Any(cell => NumberText.Guess(cell) is not null))
            {
                (symbol, quantity, width) = (Column(row, "symbol", "ticker"), Column(row, "quantity", "qty", "shares", "position", "units"),
                    row.Cells.Length);
                side = Column(row, "side", "direction", "long/short", "buy/sell", "l/s", "b/s");
                if (symbol < 0 || quantity < 0)
                {
                    throw request.Error($"there must be the columns symbol and quantity. There are: {Prose.List(row.Cells)}.", row.Line);
                }

                continue;
            }

            var name = symbols.Contains(row[symbol]) ? row[symbol] : throw request.Error(Symbols.Unknown(symbols, row[symbol]), row.Line);
            var mayBeGrouped = row.Cells.Skip(width).Any(cell => cell.Length > 0) || (source.Separator == ';' && row[quantity] is [.., '.', _, _, _]);
            var amount = Values.Parse(row[quantity]) is { } number && !mayBeGrouped
                ? number
                : throw request.Error("the quantity is not clear. Write one as 25000 or -0.5, with no mark between thousands.", row.Line);
            if (amount > 0 && IsMarkedShort(row, symbol, side))
            {
                throw request.Error("the position is marked as short, but its quantity is positive. Write a short one with a minus sign.", row.Line);
            }

            positions[name] = positions.GetValueOrDefault(name) + amount;
        }

        return positions;
    }

    private static bool IsMarkedShort(Row row, int symbol, int side) => row.Cells.Index().Any(cell =>
        cell.Index != symbol && (cell.Item.ToLowerInvariant() is "short" || (cell.Index == side && cell.Item is ['s' or 'S', ..])));

    /// <summary>The column with the earliest of these names. −1 when there is none.</summary>
    private static int Column(Row header, params string[] names) => names
        .Select(name => Array.FindIndex(header.Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)))
        .FirstOrDefault(column => column >= 0, -1);
}
