using NodaTime;
using StreamRisk.Engine.Journal;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files;

/// <summary>A price, or in a file of returns a log return.</summary>
internal readonly record struct FileValue(int Symbol, DateTime Time, double Value, long Line)
{
    /// <summary>Of a trade. 0 if it is not known.</summary>
    public double Size { get; init; }
}

/// <summary>One pass over a file, which gives its values in the file's order.</summary>
/// <param name="stamps">Hears of the stamp of each value.</param>
internal sealed class Scan(ReadingPlan reading, DailyStamps? stamps = null)
{
    private readonly FileRequest request = reading.Request;
    private readonly Layout layout = reading.Layout;
    private readonly CellValues values = new(reading);
    private readonly OptionCells options = new(reading);
    private readonly Dictionary<int, DateTime> untimed = [];
    private long lastNote;

    /// <summary>Among the rows that are used.</summary>
    public long Missing { get; private set; }

    /// <summary>Rows of text among or below the data.</summary>
    public long Notes { get; private set; }

    public bool AllMidnight { get; private set; } = true;

    public bool AllUtc { get; private set; } = true;

    public bool AnyWithoutOffset { get; private set; }

    /// <summary>Whether <see cref="Observations"/> has passed over the row of an option.</summary>
    public bool AnyOption { get; private set; }

    public IEnumerable<FileValue> Observations()
    {
        var blocks = Blocks(layout.Series, series => layout.Symbol is null ? reading.Symbols.Add(series.Symbol) : -1);
        var previous = default(FileValue);
        using var row = reading.Source.Open();
        while (row.Next())
        {
            for (var number = 0; number < blocks.Length && row.Line >= layout.Head.FirstLine; number++)
            {
                var block = blocks[number];
                if (!TryBegin(row, block, out var stamp, out var instant))
                {
                    continue;
                }

                for (var at = 0; at < block.Series.Length; at++)
                {
                    var symbol = block.Symbols[at];
                    var time = reading.DateOf is { } dateOf ? CloseOf(dateOf(symbol, stamp)) : instant;
                    var value = values.Of(row, block.Series[at], symbol, time);
                    if (double.IsNaN(value))
                    {
                        Missing += time >= reading.UsedFrom ? 1 : 0;
                        continue;
                    }

                    // Each row of a chain repeats its underlying's price.
                    if (layout.Chain is not null && (previous.Symbol, previous.Time, previous.Value) == (symbol, time, value))
                    {
                        continue;
                    }

                    stamps?.Add(symbol, stamp, time);
                    yield return previous = new(symbol, time, value, row.Line) { Size = SizeIn(row) };
                }
            }
        }
    }

    /// <summary>The rows and columns of options, which <see cref="Observations"/> passes over.</summary>
    public IEnumerable<(OptionQuote Quote, long Line)> Quotes()
    {
        var blocks = Blocks(layout.OptionRows is { } shared ? [new("", shared.Columns.First())] : layout.OptionSeries, _ => -1);
        var columns = Array.ConvertAll(blocks, block => Array.ConvertAll(block.Series, series => layout.OptionRows ?? QuoteColumns.Of(series)));
        using var row = reading.Source.Open();
        while (row.Next())
        {
            for (var number = 0; number < blocks.Length && row.Line >= layout.Head.FirstLine; number++)
            {
                var block = blocks[number];
                if (!TryStamp(row, block, out var stamp))
                {
                    continue;
                }

                for (var at = 0; at < block.Series.Length; at++)
                {
                    if (QuoteIn(row, block, at, columns[number][at], stamp) is { } quote)
                    {
                        yield return (quote, row.Line);
                    }
                }
            }
        }
    }

    private OptionQuote? QuoteIn(RowReader row, Block block, int series, QuoteColumns columns, Stamp stamp)
    {
        var option = layout.Chain is { } chain ? options.InChain(row, chain)
            : options.Named(layout.Symbol is { } column ? row[column.Index] : block.Series[series].Symbol);
        if (option is null || !IsAskedFor(option))
        {
            return null;
        }

        // An empty cell of a wide table says nothing, but a row without a side says that there is no market.
        if ((values.QuoteOf(row, columns) ?? (layout.OptionRows is null ? null : (0, 0))) is not var (bid, ask))
        {
            return null;
        }

        var time = reading.DateOf is { } dateOf
            ? CloseOf(dateOf(reading.Symbols.TryFind(option.Underlying, out var underlying) ? underlying : -1, stamp))
            : InstantOf(row, block, stamp);
        return new(option.Name, time, bid, ask);
    }

    private bool IsAskedFor(FileOption option) => request.Columns.Count == 0
        || request.Columns.Contains(layout.Chain is null ? option.Name : option.Underlying, StringComparer.OrdinalIgnoreCase);

    private Block[] Blocks(IReadOnlyList<SeriesColumns> read, Func<SeriesColumns, int> symbolOf)
    {
        var numbered = read.Select(series => (Series: series, Symbol: symbolOf(series))).ToList();
        return
        [
            .. numbered.GroupBy(each => each.Series.Time ?? layout.Time).Select(group => new Block(
                group.Key,
                [.. group.Select(each => each.Series)],
                [.. group.Select(each => each.Symbol)],
                new((group.Key is { SaysUtc: true } ? null : request.Zone) ?? DateTimeZone.Utc, layout.Symbol is not null || layout.Chain is not null))),
        ];
    }

    /// <summary>Reads what a block's values share. False if the row has none to read.</summary>
    private bool TryBegin(RowReader row, Block block, out Stamp stamp, out DateTime instant)
    {
        instant = default;
        if (!TryStamp(row, block, out stamp) || (layout.Symbol is { } column && (block.Symbols[0] = SymbolOf(row, column)) < 0))
        {
            return false;
        }

        if (reading.DateOf is null)
        {
            instant = block.Time is null ? NextUntimed(block.Symbols[0]) : InstantOf(row, block, stamp);
        }

        return true;
    }

    private bool TryStamp(RowReader row, Block block, out Stamp stamp)
    {
        stamp = default;
        if (!(block.Time?.TryRead(row, reading.Order ?? DateOrder.Dmy, out stamp) ?? !Labels.IsRemark(row[0])))
        {
            PassOver(row, block);
            return false;
        }

        CheckWidth(row, block);
        return true;
    }

    /// <summary>A row without a time may be a note or a total, but nothing that could be data.</summary>
    private void PassOver(RowReader row, Block block)
    {
        if (Labels.IsRemark(row[0]))
        {
            return;
        }

        var column = block.Time!.Date;
        var text = row[column.Index].ToString();
        if (layout.Head.Header is { } header && text.Length > 0 && text == header[column.Index] && !row.Copy().Cells.SequenceEqual(header.Cells))
        {
            throw request.Error("a second table with other columns begins here. Give each a file of its own.", row.Line);
        }

        var hasValues = block.Series.Any(series => NumberText.Guess(row[series.Value.Index]) is not null);
        var isTotal = Labels.IsTotal(text) || (text.Length == 0 && Labels.IsTotal(row[layout.Time!.Date.Index].ToString()));
        if (!isTotal && (hasValues || text is [>= '0' and <= '9', ..]))
        {
            var written = block.Time.Clock is { } second ? $"{text} {row[second.Index]}" : text;
            var order = reading.Order is { } known ? $" in the order {known.ToString().ToLowerInvariant()}" : "";
            throw request.Error(
                text.Length == 0 ? "the time is missing." : $"\"{Prose.Clip(written)}\" is not a date or time{order}.", row.Line, column.Name);
        }

        var hasEnded = block.Series[0].Time is not null && CellKinds.IsMissing(text);
        if (!hasEnded && row.Line != lastNote)
        {
            lastNote = row.Line;
            Notes++;
        }
    }

    private void CheckWidth(RowReader row, Block block)
    {
        var width = layout.Head.Columns.Count;
        var shifted = row.Count <= block.Reach && HasCell(row, block);
        for (var column = width; column < row.Count; column++)
        {
            shifted |= !row[column].IsEmpty;
        }

        if (shifted)
        {
            var advice = row.Count > width ? " A number or a name that holds the separator needs quotes." : "";
            throw request.Error($"the row has {Prose.Count(row.Count, "cell")}, but the table has {Prose.Count(width, "column")}.{advice}", row.Line);
        }
    }

    private bool HasCell(RowReader row, Block block) => !layout.CarriesSides && block.Series.Any(series => !row[series.Value.Index].IsEmpty);

    private int SymbolOf(RowReader row, Column column)
    {
        var name = layout.Chain is { } chain ? options.RootIn(row, chain).Underlying : row[column.Index];
        if (reading.Symbols.TryFind(name, out var index))
        {
            return index;
        }

        if (layout is { OptionRows: not null, Chain: null } && options.Named(name) is not null)
        {
            AnyOption = true;
            return -1;
        }

        return name.IsEmpty ? throw request.Error("the symbol is missing.", row.Line, column.Name)
            : name.Length > 200 || reading.Symbols.Seen.Count >= SymbolIndex.Most
                ? throw request.Error(
                    $"the limit is {Prose.Count(SymbolIndex.Most, "symbol")} of 200 characters. Name the right column with --symbol-column NAME.",
                    row.Line, column.Name)
            : reading.Symbols.Add(name.ToString());
    }

    private double SizeIn(RowReader row) =>
        layout.Size is { } column && NumberText.TryRead(row[column.Index], reading.Mark, out var size) && double.IsFinite(size) ? Math.Abs(size) : 0;

    private DateTime CloseOf(DateOnly date) => request.Schedule?.CloseOf(date) ?? date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);

    private DateTime InstantOf(RowReader row, Block block, Stamp stamp)
    {
        AllMidnight = AllMidnight && stamp.Clock.TimeOfDay == TimeSpan.Zero;
        AllUtc &= stamp.Offset == TimeSpan.Zero;
        if (stamp.Offset is { } offset)
        {
            return DateTime.SpecifyKind(stamp.Clock - offset + layout.BarLength, DateTimeKind.Utc);
        }

        AnyWithoutOffset = true;
        return block.Clock.TryConvert(stamp.Clock, out var utc) ? utc + layout.BarLength
            : AllMidnight ? DateTime.SpecifyKind(stamp.Clock, DateTimeKind.Utc)
            : throw request.Error(
                $"the clocks of {request.Zone} skipped this time. Name the file's zone with --time-zone NAME.", row.Line, block.Time!.Date.Name);
    }

    /// <summary>Rows without times stand for the bars, or else the days, that follow 1 January 1970.</summary>
    private DateTime NextUntimed(int symbol)
    {
        var last = untimed.GetValueOrDefault(symbol, DateTime.UnixEpoch);
        return untimed[symbol] = last.Year > 9000
            ? throw request.Error("a file of so many rows needs a column of times.")
            : request.Schedule?.After(last).End ?? last.AddDays(1);
    }

    /// <summary>The series that share a column of times.</summary>
    private sealed record Block(TimeColumns? Time, SeriesColumns[] Series, int[] Symbols, LocalClock Clock)
    {
        /// <summary>The last column that is read.</summary>
        public int Reach { get; } = Series.Max(one => Math.Max(one.Value.Index, one.Ask?.Index ?? 0));
    }
}
