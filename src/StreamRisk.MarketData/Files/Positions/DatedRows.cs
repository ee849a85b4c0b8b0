using System.Text.RegularExpressions;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>Tells whether the dates in a book's table are those of lots, which add up, or of snapshots, of which only the latest counts.</summary>
internal sealed partial class DatedRows(PositionSheet sheet, List<string> warnings)
{
    /// <summary>Parts of the names of dates that belong to a lot or to its instrument.</summary>
    private static readonly string[] LotWords =
    [
        "acq", "open", "purch", "bought", "buy", "trade", "trddt", "settle", "entry", "lot", "holdingperiod", "kauf",
        "expir", "expdt", "matur", "matdt", "exdate", "paydate",
    ];

    private readonly FileRequest request = sheet.Request;

    /// <param name="rows">Of one header.</param>
    public List<ListedRow> Current(List<ListedRow> rows)
    {
        var header = rows[0].Header;
        var head = TableHead.Of(header.Row, [.. rows.Select(row => row.Row)]);
        var named = header.Snapshot;
        var dates = named is { } index ? [head.Columns[index]] : head.Columns.Where(column => MayDateSnapshots(header, column)).ToList();
        if (dates.Count == 0 && request.Rows == RowMeaning.Snapshots)
        {
            throw request.Error(
                "the rows are said to be snapshots, but no column dates them. Name the column of their dates As of. If they are all of one date, leave out --rows snapshots.",
                header == PositionHeader.Implied ? null : header.Row.Line);
        }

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
        (HoldsTimes(column) || IsCalledDate(column, header.KeyOf(column.Index)))
        && column.Index != header.Symbol
        && column.Index != header.Account
        && !header.Quantities.All.Contains(column.Index)
        && !LotWords.Any(header.KeyOf(column.Index).Contains);

    private static bool HoldsTimes(Column column) =>
        column.Kind is CellKind.Date or CellKind.Clock || (column.Kind == CellKind.Number && column.Sample.All(PackedDate().IsMatch));

    private static bool IsCalledDate(Column column, string key) =>
        column.Meaning is { Field: Field.Time, Doubtful: false } || key.Contains("date") || key.Contains("datum") || key.EndsWith("dt", StringComparison.Ordinal);

    /// <summary>Such as 20240312, perhaps with a time of day.</summary>
    [GeneratedRegex(@"^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6}|\.0)?$")]
    private static partial Regex PackedDate();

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
