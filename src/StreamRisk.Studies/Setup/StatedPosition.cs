using StreamRisk.Configuration.Currencies;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Positions;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Studies.Setup;

/// <summary>All that a statement says of one symbol, with its lots and accounts added up. What is null is not said.</summary>
internal sealed record StatedPosition(string Symbol, double Quantity, long Line)
{
    private const string PriceNames = "markprice marketprice lastprice currentprice closeprice closingprice last price";
    private const string ValueNames = "marketvalue currentvalue positionvalue mktvalue value";

    /// <summary>As written.</summary>
    public string? CurrencyName { get; init; }

    public QuoteCurrency? Currency => CurrencyName is null ? null : QuoteCurrency.Parse(CurrencyName);

    public double? Multiplier { get; init; }

    public double? Price { get; init; }

    /// <summary>The market value of a quantity of one.</summary>
    public double? UnitValue { get; init; }

    public string AssetClass { get; init; } = "";

    public OccSymbol? Option => OccSymbol.Parse(Symbol);

    /// <summary>Yahoo ends the name of a future with =F.</summary>
    public bool IsFuture => (IsOfClass("fut") && !IsOfClass("opt")) || Symbol.EndsWith("=F", StringComparison.Ordinal);

    public bool IsCalledOption => IsOfClass("opt") || IsOfClass("fop");

    public bool IsCalledBond => (IsOfClass("bond") || IsOfClass("fixed income")) && !IsOfClass("fund") && !IsOfClass("etf");

    /// <summary>Such as "VMFXX (quantity 1,200, line 6)".</summary>
    public string Label => FormattableString.Invariant($"{Prose.Clip(Symbol)} (quantity {Quantity:#,0.########}, line {Line})");

    /// <param name="rows">Of one symbol.</param>
    public static StatedPosition Of(PositionSheet sheet, IReadOnlyList<ListedRow> rows)
    {
        var row = rows[0];
        double? Positive(string cell) => sheet.NumberOf(cell) is > 0 and var number ? number : null;
        var unitValue = sheet.NumberOf(row[row.Header.Find(ValueNames)]) / row.Quantity;
        return new(row.Symbol, ListedRow.Sum(rows), row.Line)
        {
            CurrencyName = rows.Select(each => each.Currency).FirstOrDefault(name => !CellKinds.IsMissing(name)),
            Multiplier = rows.Max(each => Positive(each.Multiplier)),
            Price = Positive(row[row.Header.Find(PriceNames)]),
            UnitValue = unitValue is > 0 and < double.PositiveInfinity ? unitValue : null,
            AssetClass = row.AssetClass,
        };
    }

    private bool IsOfClass(string word) => AssetClass.Contains(word, StringComparison.OrdinalIgnoreCase);
}
