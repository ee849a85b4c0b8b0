using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;
using StreamRisk.Models.Specification;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>Settles a file's decimal mark and its order of day and month, by reading on until only one choice fits.</summary>
internal static class Conventions
{
    public static DecimalMark DecimalMarkOf(FileRequest request, RowSource source, Layout layout)
    {
        if (request.Decimal is { } given)
        {
            return given;
        }

        var read = layout.Series.Concat(layout.OptionSeries).Select(series => series.Value).ToList();
        var labels = layout.Series.Select(series => series.Time?.Date).Append(layout.Time?.Date).Append(layout.Symbol).Append(layout.Chain?.Expiry.Date);
        var columns = read.Union(layout.Head.Columns.Where(column => column.Kind == CellKind.Number).Except(labels.OfType<Column>())).ToList();
        (string Text, long Line, Column Column)? doubtful = null;
        var anyWhole = false;
        using var row = source.Open();
        while (row.Next())
        {
            for (var at = 0; at < columns.Count && row.Line >= layout.Head.FirstLine; at++)
            {
                var cell = row[columns[at].Index];
                if (request.Missing.Has(cell))
                {
                    continue;
                }

                var point = NumberText.TryRead(cell, DecimalMark.Point, out var byPoint);
                var comma = NumberText.TryRead(cell, DecimalMark.Comma, out var byComma);
                if (point != comma)
                {
                    return point ? DecimalMark.Point : DecimalMark.Comma;
                }

                if (point && at < read.Count)
                {
                    anyWhole |= byPoint == byComma;
                    doubtful ??= byPoint == byComma ? null : (cell.ToString(), row.Line, columns[at]);
                }
            }
        }

        // Where a point groups thousands, the comma is the decimal mark, and so it is not the separator.
        return doubtful is not var (text, line, place)
            || (text.Contains('.') && (source.Separator is null or ',' || (source.Separator != ';' && !anyWhole)))
            ? DecimalMark.Point
            : throw AskForMark(request, text, line, place.Name);
    }

    public static InputException AskForMark(FileRequest request, string number, long line, string column) =>
        request.Error($"the mark in {number} could stand before decimals or between thousands. Add --decimal point or --decimal comma.", line, column);

    /// <summary>Null when the dates say it themselves, as with a year of four digits in front.</summary>
    public static DateOrder? DateOrderOf(FileRequest request, RowSource source, long firstLine, TimeColumns? time)
    {
        if (request.DateOrder is not null || time is not { Format: TimeFormat.Text })
        {
            return request.DateOrder;
        }

        var readings = Enum.GetValues<DateOrder>().Select(order => new Reading(order)).ToList();
        var (example, line) = ("", 0L);
        using var row = source.Open();
        while (readings.Count > 1 && row.Next())
        {
            var fitting = row.Line < firstLine ? [] : readings.FindAll(reading => reading.TryTake(row[time.Date.Index]));
            readings = fitting.Count > 0 ? fitting : readings;
            if (fitting.Count > 0 && line == 0 && fitting.Exists(reading => reading.Latest != fitting[0].Latest))
            {
                (example, line) = (row[time.Date.Index].ToString(), row.Line);
            }
            else if (fitting.Count == 3 && line == 0 && TimeText.LeadingDigits(row[time.Date.Index]) >= 4)
            {
                return null;
            }
        }

        if (line == 0)
        {
            return readings.Count == 3 ? null : readings[0].Order;
        }

        // Days taken for years of two digits leap about. Day and month are never told apart in that way: both steps are usual.
        var ymd = readings.Find(reading => reading.Order == DateOrder.Ymd);
        var others = readings.FindAll(reading => reading != ymd);
        var shortest = others.Select(reading => reading.Travel).DefaultIfEmpty().Min();
        var named = example.Count(char.IsLetter) >= 3;
        readings = ymd is null || others.Count == 0 ? readings
            : ymd.Travel * 5 < shortest ? [ymd]
            : shortest * 5 < ymd.Travel || named ? others
            : readings;
        var dayFirst = named || (example.Split(' ')[0].Count(letter => letter == '.') == 2 && !readings.Contains(ymd!));
        return readings.Count == 1 || (dayFirst && readings[0].Order == DateOrder.Dmy)
            ? readings[0].Order
            : throw request.Error(
                $"the dates are ambiguous: {Prose.Clip(example)} could be {string.Join(" or ", readings.Select(reading => reading.Spell(example)))}, so the rows could be days or months apart. "
                + $"Add {string.Join(" or ", readings.Select(reading => $"--date-order {Names.Of(reading.Order)}"))}.",
                line,
                time.Date.Name);
    }

    /// <summary>A file's dates as one order reads them.</summary>
    private sealed class Reading(DateOrder order)
    {
        public DateOrder Order => order;

        public DateTime Latest { get; private set; }

        /// <summary>The sum of the steps from row to row, in days.</summary>
        public double Travel { get; private set; }

        public bool TryTake(ReadOnlySpan<char> text)
        {
            if (!TimeText.TryRead(text, order, out var stamp))
            {
                return false;
            }

            Travel += Latest == default ? 0 : Math.Abs((stamp.Clock - Latest).TotalDays);
            Latest = stamp.Clock;
            return true;
        }

        public string Spell(string text) =>
            TimeText.TryRead(text, order, out var stamp) ? FormattableString.Invariant($"{stamp.Clock:d MMMM yyyy}") : text;
    }
}
