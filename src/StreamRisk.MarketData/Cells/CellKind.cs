namespace StreamRisk.MarketData.Cells;

internal enum CellKind { Missing, Number, Date, Clock, Text }

internal static class CellKinds
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(StringComparer.OrdinalIgnoreCase)
    {
        "", ".", "..", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "nan", "nd", "null", "none", "missing", "<na>", "\\N",
        "#n/a", "#nv", "#div/0!", "#value!", "#num!", "#ref!",
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Bloomberg gives its reason after #N/A.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => MissingWords.Contains(cell) || cell.StartsWith("#N/A ", StringComparison.Ordinal);

    /// <summary>What a cell can be, under either decimal mark and any order of day and month.</summary>
    public static CellKind Of(string cell) =>
        IsMissing(cell) ? CellKind.Missing
        : NumberText.Guess(cell) is not null ? CellKind.Number
        : Enum.GetValues<DateOrder>().Any(order => TimeText.TryRead(cell, order, out _)) ? CellKind.Date
        : cell.Contains(':') && TimeText.TryReadClock(cell, out _, out _) ? CellKind.Clock
        : CellKind.Text;
}
