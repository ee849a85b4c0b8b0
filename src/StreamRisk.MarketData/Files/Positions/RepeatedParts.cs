using System.Text.RegularExpressions;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>The tables of a statement add up where each is an account's, but not where one tells the same positions again.</summary>
internal static partial class RepeatedParts
{
    public static List<ListedRow> Once(FileRequest request, List<ListedRow> rows)
    {
        var parts = rows.Select(row => row.Part).Distinct().ToList();
        if (parts.Count < 2 || request.Rows == RowMeaning.Lots)
        {
            return rows;
        }

        if (parts.Where(part => DateOf(part).Length > 0).DistinctBy(DateOf).ToList() is [var one, var other, ..])
        {
            throw request.Error($"this table is of {DateOf(other)}, and that on line {one.Header.Row.Line} of {DateOf(one)}. Keep those of one date.", other.Header.Row.Line);
        }

        var byAccount = parts.TrueForAll(part => part.Header.Account is not null);
        var shared = rows.GroupBy(row => (Account: byAccount ? row.Account : "", row.Symbol))
            .Select(held => held.GroupBy(row => row.Part).ToList())
            .Where(tables => tables.Count > 1)
            .ToList();
        if (shared.TrueForAll(IsSummaryAndLots))
        {
            return [.. rows.Except(shared.SelectMany(tables => tables[1]))];
        }

        return shared.TrueForAll(AreAccounts) && !shared.TrueForAll(OneIsSumOfOthers) ? rows : throw request.Error(
            $"{Prose.Clip(shared[0][0].First().Symbol)} is also in the table on line {shared[0][0].Key.Header.Row.Line}, which may list the same holding. "
            + "Keep one of the tables, or add --rows lots if they add up.",
            shared[0][1].First().Line);
    }

    private static string DateOf(StatementPart part) => Date().Match(part.Title).Value;

    private static bool IsSummaryAndLots(List<IGrouping<StatementPart, ListedRow>> tables) =>
        tables is [var first, var second] && OneIsSumOfOthers(tables)
        && (!first.Key.Header.IsLike(second.Key.Header) || LotsWord().IsMatch(first.Key.Title) != LotsWord().IsMatch(second.Key.Title));

    private static bool AreAccounts(List<IGrouping<StatementPart, ListedRow>> tables) =>
        tables.TrueForAll(table => table.Key.Title.Length > 0 && table.Key.Header.IsLike(tables[0].Key.Header) && !LotsWord().IsMatch(table.Key.Title))
        && tables.DistinctBy(table => table.Key.Title).Count() == tables.Count;

    private static bool OneIsSumOfOthers(List<IGrouping<StatementPart, ListedRow>> tables) =>
        tables.Exists(table => ListedRow.Agree(2 * ListedRow.Sum(table), tables.Sum(ListedRow.Sum)));

    [GeneratedRegex(@"\b(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|(19|20)\d\d[01]\d[0-3]\d|\d{1,2}[- ]\p{L}{3,9}[- ]\d{4}|\p{L}{3,9} \d{1,2}, \d{4})\b")]
    private static partial Regex Date();

    [GeneratedRegex(@"\b(lots?|details?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex LotsWord();
}
