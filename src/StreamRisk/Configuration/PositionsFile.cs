using StreamRisk.Configuration.Yaml;
using StreamRisk.Files;
using StreamRisk.Files.Cells;
using StreamRisk.Files.Rows;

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
        var positions = new Dictionary<string, double>();
        for (var first = true; reader.Next(); first = false)
        {
            var row = reader.Copy();
            if (first && !row.Cells.Any(cell => NumberText.Guess(cell) is not null))
            {
                (symbol, quantity, width) = (Column(row, "symbol", "ticker"), Column(row, "quantity", "qty", "shares", "position", "units"),
                    row.Cells.Length);
                if (symbol < 0 || quantity < 0)
                {
                    throw request.Error($"there must be the columns symbol and quantity. There are: {Prose.List(row.Cells)}.", row.Line);
                }

                continue;
            }

            var name = symbols.Contains(row[symbol]) ? row[symbol] : throw request.Error(Symbols.Unknown(symbols, row[symbol]), row.Line);
            var mayBeGrouped = row.Cells.Skip(width).Any(cell => cell.Length > 0) || (source.Separator == ';' && row[quantity] is [.., '.', _, _, _]);
            positions[name] = positions.GetValueOrDefault(name) + (Values.Parse(row[quantity]) is { } amount && !mayBeGrouped
                ? amount
                : throw request.Error("the quantity is not clear. Write one as 25000 or -0.5, with no mark between thousands.", row.Line));
        }

        return positions;
    }

    private static int Column(Row header, params string[] names) =>
        Array.FindIndex(header.Cells, cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase));
}
