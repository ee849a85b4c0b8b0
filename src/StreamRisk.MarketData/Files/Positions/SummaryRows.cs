using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using static System.FormattableString;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>Where a table gives a position both whole and as its lots, keeps the whole alone.</summary>
internal sealed class SummaryRows(FileRequest request, List<string> warnings)
{
    private enum Detail { Lot, Unmarked, Summary, Total }

    public static bool IsLot(ListedRow row) => DetailOf(row) == Detail.Lot;

    /// <param name="rows">Of one symbol at one time.</param>
    public List<ListedRow> Once(List<ListedRow> rows)
    {
        if (rows.Count == 1)
        {
            return rows;
        }

        var ofAllAccounts = rows.FindAll(row => Labels.MentionsTotal(row.Account) || row.Account.ToLowerInvariant() is "all" or "all accounts");
        if (ofAllAccounts.Count > 0 && ofAllAccounts.Count < rows.Count && ListedRow.Agree(ListedRow.Sum(ofAllAccounts), ListedRow.Sum(rows.Except(ofAllAccounts))))
        {
            return ofAllAccounts;
        }

        return rows.Exists(row => row.Account.Length == 0) ? Coarsest(rows) : [.. rows.GroupBy(row => row.Account).SelectMany(account => Coarsest([.. account]))];
    }

    private static Detail DetailOf(ListedRow row) => row.OtherCells
        .Select(cell => cell.ToLowerInvariant() switch
        {
            "lot" or "lots" or "tax lot" or "taxlot" or "tax_lot" or "open lot" or "detail" => Detail.Lot,
            "summary" or "aggregate" => Detail.Summary,
            _ => Labels.IsTotal(cell) ? Detail.Total : Detail.Unmarked,
        })
        .FirstOrDefault(detail => detail != Detail.Unmarked, Detail.Unmarked);

    private static bool IsVague(string cell) => CellKinds.IsMissing(cell) || cell.ToLowerInvariant() is "various" or "multiple";

    /// <summary>Whether it lacks what each of the others has, as a summary lacks a date of purchase.</summary>
    private static bool LacksDetail(ListedRow row, List<ListedRow> others) =>
        Enumerable.Range(0, row.Header.Row.Cells.Length).Any(column => IsVague(row[column]) && others.TrueForAll(other => CellKinds.Of(other[column]) is CellKind.Date or CellKind.Number));

    private List<ListedRow> Coarsest(List<ListedRow> rows)
    {
        var levels = rows.GroupBy(DetailOf).OrderByDescending(level => level.Key).ToList();
        if (levels is not [var whole, var parts, ..])
        {
            return levels[0].Key == Detail.Unmarked && request.Rows != RowMeaning.Lots ? WithoutUnmarkedSummary(rows) : rows;
        }

        if (!ListedRow.Agree(ListedRow.Sum(whole), ListedRow.Sum(parts)))
        {
            var doubt = Invariant($"{Prose.Clip(rows[0].Symbol)} is taken as {ListedRow.Sum(whole)}, though its lots add up to {ListedRow.Sum(parts)}.");
            warnings.Add(request.Sentence(doubt, whole.First().Line));
        }

        return [.. whole];
    }

    private List<ListedRow> WithoutUnmarkedSummary(List<ListedRow> rows)
    {
        var half = ListedRow.Sum(rows) / 2;
        var sums = new[] { rows[0], rows[^1] }.Where(row => rows.Count > 1 && half != 0 && ListedRow.Agree(row.Quantity!.Value, half)).ToList();
        if (sums.Find(row => LacksDetail(row, rows.FindAll(other => other.Line != row.Line))) is { } summary)
        {
            warnings.Add(request.Sentence($"this row is taken as the whole position in {Prose.Clip(summary.Symbol)}, and its other rows as its lots.", summary.Line));
            return [summary];
        }

        if (sums.Count > 0 && rows.Count > 2)
        {
            var doubt = $"this row of {Prose.Clip(sums[0].Symbol)} equals the sum of its others, and is added to them. If it is their summary, remove it.";
            warnings.Add(request.Sentence(doubt, sums[0].Line));
        }

        return rows;
    }
}
