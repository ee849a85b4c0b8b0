using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>Tells whether the dates in a book's table are those of lots, which add up, or of snapshots, of which only the latest counts.</summary>
internal sealed class DatedRows(PositionSheet sheet, List<string> warnings)
{
    /// <summary>Parts of the names of dates that belong to a lot or to its instrument.</summary>
    private static readonly string[] LotWords =
        ["acqui", "open", "purchas", "bought", "buy", "trade", "settle", "entry", "lot", "holdingperiod", "expir", "matur", "kauf", "exdate", "paydate"];

    private readonly FileRequest request = sheet.Request;

    /// <param name="rows">Of one header.</param>
    public List<ListedRow> Current(List<ListedRow> rows)
    {
        var header = rows[0].Header;
        var head = TableHead.Of(header.Row, [.. rows.Select(row => row.Row)]);
        var named = header.Snapshot;
        var dates = named is { } index ? [head.Columns[index]] : head.Columns.Where(column => MayDateSnapshots(header, column)).ToList();
        var varying = dates.FindAll(column => rows.DistinctBy(row => row[column.Index]).Skip(1).Any());
        if (varying.Count == 0 || request.Rows == RowMeaning.Lots || (header.ListsEvents && request.Rows is null))
        {
            return rows;
        }

        var date = varying[0];
        var repeated = rows.GroupBy(row => (row.Account, row.Symbol)).FirstOrDefault(held => held.DistinctBy(row => row[date.Index]).Skip(1).Any());
        if (request.Rows == RowMeaning.Snapshots || (named is not null && repeated is not null))
        {
            return Latest(rows, TimeColumns.Of(date, head.Columns));
        }

        if (repeated is null)
        {
            warnings.Add(request.Sentence("the rows have several dates, and all count. If only those of the latest do, add --rows snapshots.", column: date.Name));
        }
        else if (!repeated.Any(SummaryRows.IsLot))
        {
            throw request.Error(
                $"{Prose.Clip(repeated.Key.Symbol)} has rows of several dates. Add --rows lots if they add up, or --rows snapshots if only the latest date counts.",
                repeated.Last().Line,
                date.Name);
        }

        return rows;
    }

    private static bool MayDateSnapshots(PositionHeader header, Column column) =>
        (column.Kind is CellKind.Date or CellKind.Clock || column.Meaning is { Field: Field.Time, Doubtful: false } || header.KeyOf(column.Index).Contains("date"))
        && column.Index != header.Symbol
        && !LotWords.Any(header.KeyOf(column.Index).Contains);

    /// <summary>Each account's rows of its latest date.</summary>
    private List<ListedRow> Latest(List<ListedRow> rows, TimeColumns time)
    {
        var times = rows.Zip(sheet.TimesOf(rows, time), (row, stamp) => (Row: row, Time: stamp is { } known
            ? known.Clock - known.Offset.GetValueOrDefault()
            : throw sheet.Refuse(row, time.Date.Index, "is not a date or time. Write one as 2024-06-10."))).ToList();
        var latest = times.GroupBy(each => each.Row.Account).ToDictionary(account => account.Key, account => account.Max(each => each.Time));
        var current = times.Where(each => each.Time == latest[each.Row.Account]).Select(each => each.Row).ToList();
        var gone = rows.Select(row => row.Symbol).Except(current.Select(row => row.Symbol)).ToList();
        warnings.Add(request.Sentence(
            $"it holds several snapshots. Only the latest counts, of {Prose.List(current.Select(row => row[time.Date.Index]).Distinct(), 3)}"
            + (gone.Count == 0 ? "." : $", which has no {Prose.List(gone, 10)}.")));
        return current;
    }
}
