using System.Globalization;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files.Layouts;

internal enum TimeFormat { Text, Epoch, SpreadsheetSerial }

/// <summary>The column of a table's times, and that of the time of day where it stands apart.</summary>
internal sealed record TimeColumns(Column Date, Column? Clock, TimeFormat Format)
{
    public bool SaysUtc { get; init; } = new[] { Date.Name, Clock?.Name ?? "" }.Any(name =>
        name.Contains("utc", StringComparison.OrdinalIgnoreCase) || name.Contains("gmt", StringComparison.OrdinalIgnoreCase));

    public IEnumerable<Column> Columns => Clock is null ? [Date] : [Date, Clock];

    public bool HasTimeOfDay => Clock is not null || Format == TimeFormat.Epoch
        || Date.Sample.Any(cell => TimeText.TryRead(cell, DateOrder.Dmy, out var stamp) && stamp.Clock != stamp.Clock.Date);

    /// <summary>Null when the table has no times.</summary>
    public static TimeColumns? Find(FileRequest request, TableHead head)
    {
        var byName = head.Columns.OrderBy(column => column.Meaning.Field == Field.Time ? column.Meaning.Rank : int.MaxValue).ToList();
        var date = request.TimeColumn is { } name
            ? head.Require(request, name)
            : byName.Where(HoldsTimes).OrderBy(column => column.Meaning.Field != Field.Time).ThenBy(column => !column.Sample[0].Contains(':'))
                .FirstOrDefault()
                ?? byName.Find(column => IsCalledTime(column) && column.Kind is CellKind.Text or CellKind.Missing);
        return date is null ? null : Of(date, byName);
    }

    /// <param name="beside">Those among which a time of day is sought.</param>
    public static TimeColumns Of(Column date, IEnumerable<Column> beside)
    {
        var alone = new TimeColumns(date, Clock: null, FormatOf(date) ?? TimeFormat.Text);
        var clock = beside.FirstOrDefault(column => column != date && (column.Kind == CellKind.Clock || (IsCalledTime(column) && column.Name != date.Name && IsPackedClock(column))));
        return alone.HasTimeOfDay ? alone : new(date, clock, alone.Format);
    }

    /// <summary>Whether another column holds times too. One of numbers must be spelled as these are.</summary>
    public bool HasTwinIn(Column column) => column.Kind == CellKind.Date
        || (column.Kind == CellKind.Number && Date.Kind == CellKind.Number && FormatOf(column) == Format
            && (Fields.MentionsTime(column.Name) || HoldsTimes(column with { Index = 0 })));

    public bool TryRead(RowReader row, DateOrder order, out Stamp stamp)
    {
        if (!TryRead(row[Date.Index], Format, order, out stamp))
        {
            return false;
        }

        if (Clock is null || row[Clock.Index].IsEmpty)
        {
            return true;
        }

        // As a number, 093000 loses its first zero.
        var text = row[Clock.Index];
        text = text.Length is 1 or 3 or 5 && !text.Contains(':') ? text.ToString().PadLeft(text.Length == 5 ? 6 : 4, '0') : text;
        var read = TimeText.TryReadClock(text, out var clock, out var offset);
        stamp = new(stamp.Clock.Date + clock, offset);
        return read;
    }

    private static bool TryRead(ReadOnlySpan<char> text, TimeFormat format, DateOrder order, out Stamp stamp)
    {
        if (format == TimeFormat.Text)
        {
            return TimeText.TryRead(text, order, out stamp);
        }

        var read = decimal.TryParse(
            text.Contains(',') ? text.ToString().Replace(',', '.') : text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (format == TimeFormat.Epoch)
        {
            read &= EpochTime.TryRead(number, out var time);
            stamp = new(time, TimeSpan.Zero);
            return read;
        }

        read &= number is >= 3000 and < 100_000;
        stamp = new(read ? DateTime.FromOADate((double)number) : default, null);
        return read;
    }

    private static bool IsCalledTime(Column column) => column.Meaning is { Field: Field.Time, Doubtful: false };

    private static bool IsPackedClock(Column column) =>
        column.Kind == CellKind.Number && column.Sample[0].Length <= 9 && column.Sample[0].All(char.IsAsciiDigit);

    /// <summary>Numbers are times if their column's name says so, or if they stand first and run as only times do.</summary>
    private static bool HoldsTimes(Column column)
    {
        if (column.Kind != CellKind.Number)
        {
            return column.Kind == CellKind.Date;
        }

        var format = FormatOf(column);
        if (format is null || IsCalledTime(column))
        {
            return format is not null;
        }

        var numbers = Array.ConvertAll(column.Sample, cell => NumberText.Guess(cell) ?? double.NaN);
        var steps = numbers.Zip(numbers.Skip(1), (earlier, later) => later - earlier).ToList();
        var runs = steps.Count > 1 && (steps.TrueForAll(step => step >= 0) || steps.TrueForAll(step => step <= 0)) && steps.Exists(step => step != 0);
        return (column.Index == 0 || column.Meaning.Field == Field.Time) && format switch
        {
            TimeFormat.SpreadsheetSerial =>
                runs && numbers[0] > 20_000 && steps.TrueForAll(step => Math.Abs(step) is >= 1 and <= 7 && double.IsInteger(step)),
            TimeFormat.Epoch => runs || column.Meaning.Field == Field.Time,
            _ => column.Sample.All(cell => TimeText.TryRead(cell, DateOrder.Ymd, out _) && !cell.Contains('.'))
                && (runs || column.Sample[0].Length >= 8),
        };
    }

    private static TimeFormat? FormatOf(Column column) => column.Kind != CellKind.Number
        ? TimeFormat.Text
        : Enum.GetValues<TimeFormat>().Cast<TimeFormat?>().FirstOrDefault(format =>
            (format != TimeFormat.Text || column.Sample[0] is { Length: 6 or 8 or 12 or 14 } packed && packed.All(char.IsAsciiDigit))
            && TryRead(column.Sample[0], format!.Value, DateOrder.Ymd, out _));
}
