using System.Text.RegularExpressions;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>Makes one signed quantity of a row's <see cref="QuantityColumns"/>.</summary>
internal sealed partial class RowQuantities(PositionSheet sheet)
{
    /// <summary>Null if the row has none. That of a position must pass <see cref="Check"/> too.</summary>
    public double? Of(ListedRow row)
    {
        var columns = row.Header.Quantities;
        var main = sheet.NumberOf(row[columns.Main]);
        if (sheet.NumberOf(row[columns.Short]) is not { } shorts)
        {
            return main;
        }

        if (columns.Main == columns.Short)
        {
            return 0 - Math.Abs(shorts);
        }

        var holdsLongsAlone = columns.Main == columns.Long || (columns.Long is null && shorts != 0 && !IsNet(row) && main is null or 0);
        return holdsLongsAlone ? (main ?? 0) - Math.Abs(shorts) : main;
    }

    public void Check(ListedRow row)
    {
        var columns = row.Header.Quantities;
        foreach (var column in columns.All)
        {
            if (Scale().IsMatch(row.Header.Row[column].Replace('_', ' ')))
            {
                throw sheet.Request.Error(
                    "its name says that the quantities are not in units. Write them in units, under the name Quantity.", row.Header.Row.Line, row.Header.Row[column]);
            }

            if (sheet.NumberOf(row[column]) is null && !MayBeNoNumber(row, column))
            {
                var advice = NumberText.MarkOf(row[column]) is null
                    ? "Write one as 25000 or -300, and 0 for none."
                    : "Its decimal mark is not that of the others. Correct it, or set the mark with --decimal point or comma.";
                throw sheet.Refuse(row, column, $"is not a number. {advice}");
            }
        }

        if (ShortsLeaveDoubt(row))
        {
            throw sheet.Refuse(
                row,
                columns.Short!.Value,
                $"is held short, and {Prose.Clip(row.Header.Row[columns.Main])} may or may not allow for that. "
                + "Keep one column of quantities, with a minus sign for a short position, or only the two columns Long Quantity and Short Quantity.");
        }
    }

    private static bool IsNet(ListedRow row) => row.Header.KeyOf(row.Header.Quantity).StartsWith("net", StringComparison.Ordinal);

    /// <summary>A side that is not held may be blank, but an error such as #N/A may hide any quantity.</summary>
    private static bool MayBeNoNumber(ListedRow row, int column) => row.Quantity is not null
        && ((CellKinds.IsMissing(row[column]) && row[column] is not ['#', ..]) || (column != row.Header.Quantity && SideMarks.FlagOf(row[column]) is not null));

    [GeneratedRegex(@"00|thousand|hundred|million|billion|tausend|\b(k|m|mm|mn|mio|mln|bn|tsd|ths)\b|[千万%]", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    private bool ShortsLeaveDoubt(ListedRow row)
    {
        var columns = row.Header.Quantities;
        var shorts = Math.Abs(sheet.NumberOf(row[columns.Short]) ?? 0);
        if (shorts == 0 || columns.Main == columns.Long || columns.Main == columns.Short)
        {
            return false;
        }

        return columns.Long is null
            ? row.Quantity > 0 && !IsNet(row)
            : !ListedRow.Agree(row.Quantity!.Value, (sheet.NumberOf(row[columns.Long]) ?? 0) - shorts);
    }
}
