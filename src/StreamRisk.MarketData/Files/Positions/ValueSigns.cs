using System.Text.RegularExpressions;
using StreamRisk.Pricing.Options;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>
/// Some statements give every quantity without a sign, and show a short position by its negative market value. That of a future or
/// the like may be its profit, whose sign says nothing.
/// </summary>
internal sealed partial class ValueSigns(PositionSheet sheet, List<string> warnings)
{
    /// <summary>For a price that is rounded, or a little older than the value.</summary>
    private const double Leeway = 0.02;

    private const double ListedMultiplier = 100;

    private const string PriceNames = "price marketprice mktprice markprice lastprice closeprice closingprice currentprice shareprice mark last close kurs";

    public void Check(ListedRow row)
    {
        // The value of a purchase is often the cash that it took.
        if (row.Quantity is not (> 0 and var quantity) || row.Header.ListsEvents || NegativeValue(row) is not { } column)
        {
            return;
        }

        var price = sheet.NumberOf(row[row.Header.Find(PriceNames)]);
        var multiplier = sheet.NumberOf(row.Multiplier) ?? (OccSymbol.Parse(row.Symbol) is null ? 1 : ListedMultiplier);
        var isWholeValue = price > 0 && Math.Abs(-sheet.NumberOf(row[column])!.Value / (quantity * price.Value * multiplier) - 1) <= Leeway;
        if (price <= 0 || (!isWholeValue && IsMargined(row)))
        {
            return;
        }

        var cause = $"the market value is negative, as that of a short position is, but the quantity is positive. {SideMarks.Advice} "
            + "If the column holds a profit or loss, as it may for a future, name it P&L.";
        if (isWholeValue || (price is null && (multiplier == 1 || OccSymbol.Parse(row.Symbol) is not null)))
        {
            throw sheet.Request.Error(cause, row.Line, row.Header.Row[column]);
        }

        warnings.Add(sheet.Request.Sentence($"{Prose.Clip(row.Symbol)} is taken as long, though {cause}", row.Line, row.Header.Row[column]));
    }

    private static bool IsMargined(ListedRow row) => row.OtherCells.Any(Margined().IsMatch);

    [GeneratedRegex("^((base|local|net|current|total|position)?((market|mkt)val(ue)?|mv)(in)?(base|local|[a-z]{3})?(?<!chg|pct|pnl)"
        + "|(current|total|position)?value|marktwert|kurswert|wert)$")]
    private static partial Regex ValueName();

    [GeneratedRegex(@"\b(futures?|fut|forwards?|fwd|swaps?|cfds?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Margined();

    private int? NegativeValue(ListedRow row) => Enumerable.Range(0, row.Header.Row.Cells.Length)
        .Where(column => ValueName().IsMatch(row.Header.KeyOf(column)) && sheet.NumberOf(row[column]) < 0)
        .Cast<int?>()
        .FirstOrDefault();
}
