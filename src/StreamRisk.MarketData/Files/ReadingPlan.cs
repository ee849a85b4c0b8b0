using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files;

/// <summary>The date that a symbol's stamp stands for.</summary>
internal delegate DateOnly StampDate(int symbol, Stamp stamp);

/// <summary>All that it takes to read a file's rows.</summary>
internal sealed record ReadingPlan(FileRequest Request, RowSource Source, Layout Layout, DecimalMark Mark, DateOrder? Order, SymbolIndex Symbols)
{
    /// <summary>Earlier rows are not used, so the signs of their prices are no fault.</summary>
    public DateTime UsedFrom { get; init; }

    /// <summary>Of the expiries of a chain.</summary>
    public DateOrder? ExpiryOrder { get; init; }

    /// <summary>Null: a row's time is an instant.</summary>
    public StampDate? DateOf { get; init; }
}
