using StreamRisk.Configuration.Currencies;
using StreamRisk.Configuration.Yaml;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.Configuration;

/// <summary>A book's positions as a table: a column of symbols and one of quantities. Lots of one symbol add up.</summary>
/// <param name="Terms">What each row says of its symbol, in the columns of currencies and multipliers that the table may have.</param>
internal sealed record PositionsFile(Dictionary<string, double> Quantities, List<InstrumentTerms> Terms)
{
    public static PositionsFile Read(string path, IReadOnlySet<string> symbols, List<string> warnings)
    {
        var request = new FileRequest(path);
        var source = RowSource.Of(request);
        using var reader = source.Open();
        var (symbol, quantity, width) = (0, 1, 2);
        var side = -1;
        var currency = -1;
        var multiplier = -1;
        var terms = new List<InstrumentTerms>();
        var positions = new Dictionary<string, double>();
        for (var first = true; reader.Next(); first = false)
        {
            var row = reader.Copy();
            if (first && !row.Cells.Any(cell => NumberText.Guess(cell) is not null))
            {
                (symbol, quantity, width) = (Column(row, "symbol", "ticker"), Column(row, "quantity", "qty", "shares", "position", "units"),
                    row.Cells.Length);
                side = Column(row, "side", "direction", "long/short", "buy/sell", "l/s", "b/s");
                currency = Column(row, "currency", "ccy", "CurrencyPrimary");
                multiplier = Column(row, "multiplier", "mult");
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
            terms.Add(TermsOf(name, currency < 0 ? "" : row[currency], multiplier < 0 ? "" : row[multiplier], request.Place(row.Line), warnings));
        }

        return new(positions, terms);
    }

    /// <summary>What a table of positions through time says of its symbols.</summary>
    public static List<InstrumentTerms> TermsOf(PositionTable table, List<string> warnings) =>
    [
        .. table.Rows
            .DistinctBy(row => (row.Symbol, row.Currency, row.Multiplier))
            .Select(row => TermsOf(row.Symbol, row.Currency, row.Multiplier, table.Request.Place(row.Line), warnings)),
    ];

    private static InstrumentTerms TermsOf(string symbol, string currency, string multiplier, string place, List<string> warnings)
    {
        var terms = new InstrumentTerms(symbol)
        {
            Currency = !CellKinds.IsMissing(currency) && QuoteCurrency.Parse(currency) is { } code ? new(code, place) : null,
            Multiplier = Values.Parse(multiplier) is > 0 and var number ? new(number, place) : null,
        };
        if (terms.Currency is null && !CellKinds.IsMissing(currency))
        {
            warnings.Add($"{place}: {Prose.Clip(currency)} is not a currency, so it has no effect. Give a code such as USD or EUR.");
        }

        if (terms.Multiplier is null && !CellKinds.IsMissing(multiplier))
        {
            warnings.Add($"{place}: {Prose.Clip(multiplier)} is not a multiplier, so it has no effect. Give a number above zero, such as 50.");
        }

        return terms;
    }

    private static bool IsMarkedShort(Row row, int symbol, int side) => row.Cells.Index().Any(cell =>
        cell.Index != symbol && (cell.Item.ToLowerInvariant() is "short" || (cell.Index == side && cell.Item is ['s' or 'S', ..])));

    /// <summary>The column with the earliest of these names. −1 when there is none.</summary>
    private static int Column(Row header, params string[] names) => names
        .Select(name => Array.FindIndex(header.Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)))
        .FirstOrDefault(column => column >= 0, -1);
}
