using System.Numerics;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Factors;

/// <summary>A price as it was quoted.</summary>
internal readonly record struct Print(DateTime Time, double Price);

internal sealed record TapeState(long[] Times, double[] Prices);

/// <summary>One factor's prices through the trading day, from the close before it. NaN marks where its prices began to be refused.</summary>
internal sealed class Tape(TapeState? saved)
{
    private readonly List<Print> prints =
        [.. (saved?.Times ?? []).Zip(saved?.Prices ?? [], (time, price) => new Print(new(time, DateTimeKind.Utc), price))];

    public int Count => prints.Count;

    /// <summary>Conflates prices as the journal does, so that its batches leave no trace.</summary>
    public void Put(Print print)
    {
        var place = prints is [.., var last] && last.Time <= print.Time ? prints.Count : CountThrough(print.Time);
        if (double.IsNaN(print.Price))
        {
            if (!IsRefusedAt(print.Time))
            {
                prints.Insert(place, print);
            }
        }
        else if (place > 0 && SharesCell(prints[place - 1], print))
        {
            prints[place - 1] = print;
        }
        else if (place == prints.Count || !SharesCell(prints[place], print))
        {
            prints.Insert(place, print);
            ThinSecondAt(place);
        }
    }

    /// <summary>False if it is not here.</summary>
    public bool Remove(Print print) => prints.Remove(print);

    /// <summary>The last good price through this time.</summary>
    public Print? At(DateTime time) => IndexAt(time) is >= 0 and var index ? prints[index] : null;

    /// <summary>The first good price after this time.</summary>
    public Print? After(DateTime time)
    {
        var index = prints.FindIndex(CountThrough(time), print => !double.IsNaN(print.Price));
        return index < 0 ? null : prints[index];
    }

    public bool IsRefusedAt(DateTime time) => CountThrough(time) is > 0 and var count && double.IsNaN(prints[count - 1].Price);

    /// <summary>Keeps the price that stands at this time, and all that follows.</summary>
    public void BeginAt(DateTime time) => prints.RemoveRange(0, Math.Max(IndexAt(time), 0));

    public void Clear() => prints.Clear();

    /// <summary>
    /// Leaves the latest half of <paramref name="room"/> as it is, and spreads a quarter evenly over the time before.
    /// </summary>
    /// <param name="settled">No price after this time is dropped.</param>
    /// <param name="kept">The prices that stand at these times are not dropped either.</param>
    public void Thin(int room, DateTime settled, params ReadOnlySpan<DateTime> kept)
    {
        var older = CountThrough(settled) - room / 2;
        if (older <= room / 2)
        {
            return;
        }

        // The second says until when the close before the day stood.
        var needed = new HashSet<int> { 0, 1, older - 1 };
        foreach (var time in kept)
        {
            needed.Add(IndexAt(time));
        }

        // A power of two, so that one thinning's grid holds the next one's.
        var step = (long)BitOperations.RoundUpToPowerOf2((ulong)((prints[older - 1].Time - prints[1].Time).Ticks / (room / 4) + 1));
        for (var index = 0; index < older - 1; index++)
        {
            if (prints[index].Time.Ticks / step != prints[index + 1].Time.Ticks / step)
            {
                needed.Add(index);
            }
        }

        var place = -1;
        prints.RemoveAll(_ => ++place < older && !needed.Contains(place));
    }

    public TapeState Save() => new([.. prints.Select(print => print.Time.Ticks)], [.. prints.Select(print => print.Price)]);

    private static bool SharesCell(Print kept, Print print) =>
        !double.IsNaN(kept.Price) && PriceCells.ShareTenth(kept.Time.Ticks, print.Time.Ticks);

    private void ThinSecondAt(int place)
    {
        var time = prints[place].Time.Ticks;
        bool IsInSecond(int index) => index >= 0 && index < prints.Count && !double.IsNaN(prints[index].Price) && PriceCells.ShareSecond(prints[index].Time.Ticks, time);
        var first = place;
        while (IsInSecond(first - 1))
        {
            first--;
        }

        if (IsInSecond(first + PriceCells.MostInASecond - 1) && IsInSecond(first + PriceCells.MostInASecond))
        {
            prints.RemoveAt(first + PriceCells.MostInASecond - 1);
        }
    }

    private int CountThrough(DateTime time) => Sorted.CountWhile(prints, time, static (print, limit) => print.Time <= limit);

    private int IndexAt(DateTime time)
    {
        var index = CountThrough(time) - 1;
        while (index >= 0 && double.IsNaN(prints[index].Price))
        {
            index--;
        }

        return index;
    }
}
