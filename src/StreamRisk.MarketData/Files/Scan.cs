using NodaTime;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files;

/// <summary>A price, or in a file of returns a log return.</summary>
internal readonly record struct FileValue(int Symbol, DateTime Time, double Value, long Line);

/// <summary>All that it takes to read a file's rows.</summary>
/// <param name="AsDates">Whether a row's time is its date alone.</param>
internal sealed record ReadingPlan(
    FileRequest Request, RowSource Source, Layout Layout, DecimalMark Mark, DateOrder? Order, SymbolIndex Symbols, bool AsDates = false)
{
    /// <summary>Earlier rows are not used, so the signs of their prices are no fault.</summary>
    public DateTime UsedFrom { get; init; }
}

/// <summary>One pass over a file, which gives its values in the file's order.</summary>
internal sealed class Scan(ReadingPlan reading)
{
    private const string NoPrice = "is not a price. If the file holds returns, add --returns log.";

    private readonly FileRequest request = reading.Request;
    private readonly Layout layout = reading.Layout;
    private readonly LocalClock clock =
        new((reading.Layout.Time is { SaysUtc: true } ? null : reading.Request.Zone) ?? DateTimeZone.Utc, reading.Layout.Symbol is not null);
    private readonly Dictionary<int, DateTime> untimed = [];
    private readonly Dictionary<int, bool> anySign = [];

    public long Missing { get; private set; }

    /// <summary>Rows of text among or below the data.</summary>
    public long Notes { get; private set; }

    public bool AllMidnight { get; private set; } = true;

    public bool AllUtc { get; private set; } = true;

    public bool AnyWithoutOffset { get; private set; }

    public IEnumerable<FileValue> Observations()
    {
        var series = layout.Series.ToArray();
        var symbols = Array.ConvertAll(series, one => layout.Symbol is null ? reading.Symbols.Add(one.Symbol) : -1);
        var reach = series.Max(one => Math.Max(one.Value.Index, one.Ask?.Index ?? 0));
        using var row = reading.Source.Open();
        while (row.Next())
        {
            Stamp stamp = default;
            if (row.Line < layout.Head.FirstLine || !(layout.Time?.TryRead(row, reading.Order ?? DateOrder.Dmy, out stamp) ?? !IsRemark(row)))
            {
                PassOver(row);
                continue;
            }

            CheckWidth(row, reach);
            if (layout.Symbol is { } column && (symbols[0] = SymbolOf(row, column)) < 0)
            {
                continue;
            }

            var time = layout.Time is null ? NextUntimed(symbols[0]) : TimeOf(row, stamp);
            for (var at = 0; at < series.Length; at++)
            {
                var value = ValueOf(row, series[at], symbols[at], time);
                if (double.IsNaN(value))
                {
                    Missing++;
                    continue;
                }

                yield return new(symbols[at], time, value, row.Line);
            }
        }
    }

    private static bool IsRemark(RowReader row) => row[0] is ['#', ..] or ['`', '`', '`', ..] or "\u001A" && !CellKinds.IsMissing(row[0]);

    /// <summary>A row without a time may be a note or a total, but nothing that could be data.</summary>
    private void PassOver(RowReader row)
    {
        if (row.Line < layout.Head.FirstLine || IsRemark(row))
        {
            return;
        }

        var (copy, column) = (row.Copy(), layout.Time!.Date);
        var text = copy[column.Index];
        if (layout.Head.Header is { } header && text.Length > 0 && text == header[column.Index] && !copy.Cells.SequenceEqual(header.Cells))
        {
            throw request.Error("a second table with other columns begins here. Give each a file of its own.", row.Line);
        }

        var hasValues = layout.Series.Any(series => CellKinds.Of(copy[series.Value.Index]) == CellKind.Number);
        if (text.ToLowerInvariant() is not ("total" or "totals" or "sum" or "average" or "summe") && (hasValues || text is [>= '0' and <= '9', ..]))
        {
            var written = layout.Time.Clock is { } second ? $"{text} {copy[second.Index]}" : text;
            var order = reading.Order is { } known ? $" in the order {known.ToString().ToLowerInvariant()}" : "";
            throw request.Error(
                text.Length == 0 ? "the time is missing." : $"\"{Prose.Clip(written)}\" is not a date or time{order}.", row.Line, column.Name);
        }

        Notes++;
    }

    private void CheckWidth(RowReader row, int reach)
    {
        var width = layout.Head.Columns.Count;
        var shifted = row.Count <= reach && layout.Series.Any(series => !row[series.Value.Index].IsEmpty);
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

    private int SymbolOf(RowReader row, Column column)
    {
        var name = row[column.Index];
        return reading.Symbols.TryFind(name, out var index) ? index
            : name.IsEmpty ? throw request.Error("the symbol is missing.", row.Line, column.Name)
            : name.Length > 200 || reading.Symbols.Seen.Count >= SymbolIndex.Most
                ? throw request.Error(
                    $"the limit is {Prose.Count(SymbolIndex.Most, "symbol")} of 200 characters. Name the right column with --symbol-column NAME.",
                    row.Line, column.Name)
            : reading.Symbols.Add(name.ToString());
    }

    private DateTime TimeOf(RowReader row, Stamp stamp)
    {
        if (reading.AsDates)
        {
            return request.Schedule?.CloseOf(DateOnly.FromDateTime(stamp.Clock)) ?? DateTime.SpecifyKind(stamp.Clock.Date, DateTimeKind.Utc);
        }

        AllMidnight = AllMidnight && stamp.Clock.TimeOfDay == TimeSpan.Zero;
        AllUtc &= stamp.Offset == TimeSpan.Zero;
        if (stamp.Offset is { } offset)
        {
            return DateTime.SpecifyKind(stamp.Clock - offset, DateTimeKind.Utc);
        }

        AnyWithoutOffset = true;
        return clock.TryConvert(stamp.Clock, out var utc) ? utc
            : AllMidnight ? DateTime.SpecifyKind(stamp.Clock, DateTimeKind.Utc)
            : throw request.Error(
                $"the clocks of {request.Zone} skipped this time. Name the file's zone with --time-zone NAME.", row.Line, layout.Time!.Date.Name);
    }

    /// <summary>Rows without times stand for the bars, or else the days, that follow 1 January 1970.</summary>
    private DateTime NextUntimed(int symbol)
    {
        var last = untimed.GetValueOrDefault(symbol, DateTime.UnixEpoch);
        return untimed[symbol] = last.Year > 9000
            ? throw request.Error("a file of so many rows needs a column of times.")
            : request.Schedule?.After(last).End ?? last.AddDays(1);
    }

    /// <summary>NaN when it is missing.</summary>
    private double ValueOf(RowReader row, SeriesColumns series, int symbol, DateTime time)
    {
        var value = NumberOf(row, series.Value);
        if (series.Ask is { } column)
        {
            var ask = NumberOf(row, column);
            return Prices.HaveMiddle(value, ask) && (value > 0 || AllowsAnySign(symbol))
                ? Prices.Middle(InRange(row, series.Value, value), InRange(row, column, ask))
                : double.NaN;
        }

        var percent = row[series.Value.Index] is [.., '%'];
        var fraction = percent || request.Returns == ReturnKind.Percent ? value / 100 : value;
        return request.Returns switch
        {
            _ when double.IsNaN(value) => value,
            null when percent => throw Refuse(row, series.Value, NoPrice),
            null => value > 0 || time < reading.UsedFrom || AllowsAnySign(symbol)
                ? InRange(row, series.Value, value)
                : throw Refuse(row, series.Value, $"{NoPrice} If the price may be zero or negative, give the symbol moves: absolute in a configuration."),
            ReturnKind.Simple => fraction > -1
                ? Math.Log(1 + fraction)
                : throw Refuse(row, series.Value, "is a loss of 100% or more. If it is in percent, add --returns percent."),
            _ => fraction,
        };
    }

    private bool AllowsAnySign(int symbol)
    {
        if (!anySign.TryGetValue(symbol, out var allowed))
        {
            allowed = request.AllowsAnySign(reading.Symbols.Names[symbol]);
            anySign[symbol] = allowed;
        }

        return allowed;
    }

    private double InRange(RowReader row, Column column, double price) =>
        Prices.IsUsable(price) ? price : throw Refuse(row, column, $"is not a price from {Prices.Range}.");

    private double NumberOf(RowReader row, Column column) =>
        NumberText.TryRead(row[column.Index], reading.Mark, out var value) ? value
        : CellKinds.IsMissing(row[column.Index]) ? double.NaN
        : throw Refuse(row, column, NumberText.Guess(row[column.Index]) is null
            ? "is not a number. Correct it, or leave the cell empty."
            : $"is not a number with a decimal {reading.Mark.ToString().ToLowerInvariant()}, as the others are read. Correct it, or set the mark with --decimal point or comma.");

    private InputException Refuse(RowReader row, Column column, string cause) =>
        request.Error($"{Prose.Clip(row[column.Index])} {cause}", row.Line, column.Name);
}
