using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>One of the tables of a statement.</summary>
/// <param name="Title">The text just above its header.</param>
internal sealed record StatementPart(PositionHeader Header, string Title)
{
    /// <summary>Whether, among other tables, it is one of trades or the like.</summary>
    public bool ListsEvents { get; } = Header.ListsEvents || Header.Find("buysell") is not null || Labels.HeadsEvents(Title);
}

/// <summary>A row below a header of positions. It may yet be a total, cash or a note.</summary>
internal sealed record ListedRow(StatementPart Part, Row Row)
{
    /// <summary>Null unless its cell is a number.</summary>
    public double? Quantity { get; init; }

    public long Line => Row.Line;

    public PositionHeader Header => Part.Header;

    public string Symbol => Row[Header.Symbol];

    public string Account => this[Header.Account];

    /// <summary>As written. Empty if it is not given.</summary>
    public string Currency => this[Header.Currency];

    /// <inheritdoc cref="Currency"/>
    public string Multiplier => this[Header.Multiplier];

    /// <inheritdoc cref="Currency"/>
    public string AssetClass => this[Header.AssetClass];

    /// <summary>All but the symbol, which may be any word.</summary>
    public IEnumerable<string> OtherCells => Row.Cells.Where((_, column) => column != Header.Symbol);

    public bool HasNumbers => Row.Cells.Any(cell => NumberText.Guess(cell) is not null);

    public string this[int? column] => column is { } index ? Row[index] : "";

    public static double Sum(IEnumerable<ListedRow> rows) => rows.Sum(row => row.Quantity ?? 0);

    /// <summary>Whether two quantities are the same but for the rounding of a sum.</summary>
    public static bool Agree(double left, double right) => Math.Abs(left - right) <= 1e-6 * Math.Max(Math.Abs(left), Math.Abs(right));
}
