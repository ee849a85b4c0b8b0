namespace StreamRisk.MarketData.Files.Rows;

/// <summary>Reads rows that are in memory.</summary>
internal sealed class StoredRows(IReadOnlyList<Row> rows) : RowReader
{
    private int index = -1;

    public override ReadOnlySpan<char> this[int column] => rows[index][column];

    public override bool Next()
    {
        if (++index >= rows.Count)
        {
            return false;
        }

        Line = rows[index].Line;
        Count = rows[index].Cells.Length;
        return true;
    }

    public override void Dispose()
    {
    }
}
