using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>Where a table of positions keeps what, by the names that brokers give their columns. Of each list, earlier names are preferred.</summary>
internal sealed class PositionHeader
{
    private const string SymbolNames = "symbol ticker tickersymbol sym symbolcusip symbolisin symboolisin instrument financialinstrument ric isin wkn "
        + "security securityid stock asset contract code 代码 证券代码 銘柄コード";

    private const string SnapshotNames =
        "asof asofdate reportdate snapshot snapshotdate positiondate valuationdate businessdate statementdate holdingsdate cob cobdate stichtag";

    private const string AccountNames = "book portfolio account accountnumber accountid clientaccountid accountname konto depot";
    private const string TradeNames = "transactiontype action activity transcode tradeid tradeprice tprice proceeds grossrate";

    private readonly string[] keys;

    private PositionHeader(Row row, int symbol, QuantityColumns quantities)
    {
        Row = row;
        Symbol = symbol;
        Quantities = quantities;
        keys = Array.ConvertAll(row.Cells, Fields.KeyOf);
        Account = Find(AccountNames);
        Snapshot = Find(SnapshotNames);
        AssetClass = Find("assetclass assettype assetcategory securitytype");

        // A fund lists its own currency beside that of each holding's market.
        Currency = Find("marketcurrency localcurrency currency ccy currencyprimary währung");
        Multiplier = Find("multiplier mult");
        ListsEvents = IsTagged(row) ? !NamesPositions(row[0]) : Find(TradeNames) is not null;
    }

    /// <summary>Stands for the header of a file that has none.</summary>
    public static PositionHeader Implied { get; } = new(new(0, ["symbol", "quantity"]), symbol: 0, new(Main: 1, Long: null, Short: null));

    public Row Row { get; }

    public int Symbol { get; }

    public QuantityColumns Quantities { get; }

    public int Quantity => Quantities.Main;

    public int? Account { get; }

    /// <summary>A date whose name says that it is that of the whole table.</summary>
    public int? Snapshot { get; }

    public int? AssetClass { get; }

    public int? Currency { get; }

    public int? Multiplier { get; }

    /// <summary>Whether its rows are events, such as trades or dividends, and not what is held.</summary>
    public bool ListsEvents { get; }

    /// <summary>Null unless the row names a column of symbols and one of quantities.</summary>
    public static PositionHeader? Of(FileRequest request, Row row)
    {
        if (row.Cells.Any(cell => NumberText.Guess(cell) is not null))
        {
            return null;
        }

        var keys = Array.ConvertAll(row.Cells, Fields.KeyOf);
        var symbol = Find(keys, request.SymbolColumn is { } symbols ? Fields.KeyOf(symbols) : SymbolNames);
        if (symbol is null)
        {
            return null;
        }

        var quantities = QuantityColumns.Find(keys, request.QuantityColumn is { } named ? Fields.KeyOf(named) : null);
        return quantities is null ? null : new(row, symbol.Value, quantities);
    }

    /// <summary>Interactive Brokers begins each row with the name of its table, and then says whether it is a header.</summary>
    public static bool IsTagged(Row row) => row[1] == "Header";

    /// <summary>The number of a row's cells that are usual names of columns.</summary>
    public static int CountNames(Row row) =>
        row.Cells.Select(Fields.KeyOf).Intersect($"{SymbolNames} {AccountNames} {TradeNames} date currency description amount price value".Split(' ')).Count();

    /// <param name="names">With spaces between them.</param>
    public int? Find(string names) => Find(keys, names);

    public string KeyOf(int column) => keys[column];

    public bool IsLike(PositionHeader other) => keys.SequenceEqual(other.keys);

    private static bool NamesPositions(string table) =>
        table.Contains("posi", StringComparison.OrdinalIgnoreCase) && !table.Contains("deposi", StringComparison.OrdinalIgnoreCase);

    private static int? Find(string[] keys, string names) => Fields.Find(keys, names.Split(' '));
}
