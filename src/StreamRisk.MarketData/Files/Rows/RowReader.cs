namespace StreamRisk.MarketData.Files.Rows;

/// <summary>A row that outlives its reader.</summary>
internal sealed record Row(long Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>One pass over the rows of a table that are not empty. Cells are trimmed, and valid until the next row.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>The row's first line in the file, from 1.</summary>
    public long Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Empty beyond the row's end.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    public abstract void Dispose();

    public Row Copy() => new(Line, [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())]);

    /// <summary>The next rows, but no more than a bounded amount of text.</summary>
    public List<Row> Take(int most)
    {
        var rows = new List<Row>();
        for (long room = 4 << 20; rows.Count < most && room > 0 && Next(); room -= rows[^1].Cells.Sum(cell => cell.Length + 1))
        {
            rows.Add(Copy());
        }

        return rows;
    }
}
