using StreamRisk.Engine.Journal;

namespace StreamRisk.MarketData.Files;

/// <summary>The quotes of options in a file. Like its prices, they are all checked at first, and read again for each use.</summary>
internal sealed class FileQuotes
{
    private readonly ReadingPlan reading;
    private readonly DateTime from;
    private bool ascending;
    private bool descending;
    private long rows;

    /// <param name="prices">How the file's prices are read. Its dates, if any, are those of daily stamps.</param>
    /// <param name="from">Earlier quotes are not used.</param>
    public FileQuotes(ReadingPlan prices, DateTime from)
    {
        this.from = from;
        reading = prices with { DateOf = null };
        var scan = Survey();
        if (rows == 0)
        {
            return;
        }

        // Midnight UTC, said in so many words, is an instant wherever the market is open then.
        var areDates = scan.AllMidnight && !(scan.AllUtc && prices.Request.Schedule?.TryLocate(First, out _) == true);
        reading = prices with { DateOf = prices.DateOf ?? (areDates ? (_, stamp) => DateOnly.FromDateTime(stamp.Clock) : null) };
        if (DatesOnly)
        {
            Survey();
        }
    }

    public long Count { get; private set; }

    public DateTime First { get; private set; }

    public DateTime Last { get; private set; }

    public bool DatesOnly => reading.DateOf is not null;

    /// <summary>Under their names in the file. Only a file that must be sorted keeps all those names in memory.</summary>
    public IEnumerable<OptionQuote> InTimeOrder()
    {
        // A file that is still being written is read as far as it was checked.
        var written = new Scan(reading).Quotes();
        written = rows <= int.MaxValue ? written.Take((int)rows) : written;
        return (ascending ? written.Select(row => row.Quote) : Sorted(written)).Where(quote => quote.Time >= from);
    }

    private IEnumerable<OptionQuote> Sorted(IEnumerable<(OptionQuote Quote, long Line)> written)
    {
        var names = new OrderedDictionary<string, bool>();
        FileValue Packed((OptionQuote Quote, long Line) row)
        {
            names.TryAdd(row.Quote.Symbol, true, out var index);
            return new(index, row.Quote.Time, row.Quote.Bid, row.Line) { Size = row.Quote.Ask };
        }

        foreach (var packed in TimeSort.Sort(written.Select(Packed), descending))
        {
            yield return new(names.GetAt(packed.Symbol).Key, packed.Time, packed.Value, packed.Size);
        }
    }

    private Scan Survey()
    {
        var scan = new Scan(reading);
        var previous = default(DateTime);
        (ascending, descending) = (true, true);
        (rows, Count) = (0, 0);
        (First, Last) = (DateTime.MaxValue, default);
        foreach (var ((_, time, _, _), _) in scan.Quotes())
        {
            ascending &= time >= previous;
            descending &= time <= previous || rows == 0;
            First = time < First ? time : First;
            Last = time > Last ? time : Last;
            previous = time;
            rows++;
            Count += time >= from ? 1 : 0;
        }

        return scan;
    }
}
