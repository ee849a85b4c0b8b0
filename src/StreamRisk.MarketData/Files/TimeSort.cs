using System.Runtime.InteropServices;

namespace StreamRisk.MarketData.Files;

/// <summary>Sorts observations by time in bounded memory: sorted runs go to a temporary file, and are merged from there.</summary>
internal static class TimeSort
{
    private const int RunLength = 1 << 17;
    private const int BlockLength = 256;

    /// <param name="newestFirst">Whether, of two lines with the same time, the lower one came first.</param>
    public static IEnumerable<FileValue> Sort(IEnumerable<FileValue> observations, bool newestFirst, int runLength = RunLength)
    {
        var order = Comparer<FileValue>.Create((left, right) =>
            left.Time != right.Time ? left.Time.CompareTo(right.Time)
            : left.Line != right.Line ? (newestFirst ? -1 : 1) * left.Line.CompareTo(right.Line)
            : left.Symbol.CompareTo(right.Symbol));
        using var source = observations.GetEnumerator();
        var run = new List<FileValue>();
        var more = Fill(run, source, runLength, order);
        using var spill = more ? OpenSpill() : null;
        foreach (var observation in spill is null ? run : Merge(Spill(spill, run, source, order), order))
        {
            yield return observation;
        }
    }

    private static FileStream OpenSpill() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    /// <summary>True when the run is full, so that more may follow.</summary>
    private static bool Fill(List<FileValue> run, IEnumerator<FileValue> source, int length, Comparer<FileValue> order)
    {
        run.Clear();
        while (run.Count < length && source.MoveNext())
        {
            run.Add(source.Current);
        }

        run.Sort(order);
        return run.Count == length;
    }

    private static List<IEnumerator<FileValue>> Spill(
        FileStream spill, List<FileValue> run, IEnumerator<FileValue> source, Comparer<FileValue> order)
    {
        var runs = new List<IEnumerator<FileValue>>();
        for (var length = run.Count; run.Count > 0; Fill(run, source, length, order))
        {
            runs.Add(ReadRun(spill, spill.Position, run.Count));
            spill.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(run)));
        }

        return runs;
    }

    private static IEnumerator<FileValue> ReadRun(FileStream spill, long position, int count)
    {
        var block = new FileValue[BlockLength];
        for (var at = 0; at < count; at++)
        {
            if (at % BlockLength == 0)
            {
                spill.Position = position;
                spill.ReadExactly(MemoryMarshal.AsBytes(block.AsSpan(0, Math.Min(BlockLength, count - at))));
                position = spill.Position;
            }

            yield return block[at % BlockLength];
        }
    }

    private static IEnumerable<FileValue> Merge(List<IEnumerator<FileValue>> runs, Comparer<FileValue> order)
    {
        var firsts = runs.Where(run => run.MoveNext()).Select(run => (run, run.Current));
        var heads = new PriorityQueue<IEnumerator<FileValue>, FileValue>(firsts, order);
        while (heads.TryPeek(out var run, out var earliest))
        {
            yield return earliest;
            _ = run.MoveNext() ? heads.DequeueEnqueue(run, run.Current) : heads.Dequeue();
        }
    }
}
