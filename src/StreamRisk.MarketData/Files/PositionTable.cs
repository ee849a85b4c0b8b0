using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files;

/// <summary>A book's whole position in a symbol from some time on, as a file has it.</summary>
/// <param name="IsDate">Whether the time is a date alone.</param>
/// <param name="Price">Of the trade.</param>
internal sealed record PositionRow(long Line, Stamp Time, bool IsDate, string Book, string Symbol, double Quantity, double? Price)
{
    /// <summary>As written. Empty if it is not given.</summary>
    public string Currency { get; init; } = "";

    /// <inheritdoc cref="Currency"/>
    public string Multiplier { get; init; } = "";
}

/// <summary>A table with the columns time, book, symbol and quantity, and perhaps price, currency and multiplier. Its rows may come in any order.</summary>
internal sealed class PositionTable
{
    private const double LargestNumber = 1e18;

    private readonly RowSource source;
    private readonly TimeColumns time;
    private readonly Column book;
    private readonly Column symbol;
    private readonly Column quantity;
    private readonly Column? price;
    private readonly Column? currency;
    private readonly Column? multiplier;
    private readonly DecimalMark mark;
    private readonly DateOrder order;

    public PositionTable(FileRequest request)
    {
        Request = request;
        source = RowSource.Of(request);
        var head = TableHead.Find(request, source);
        InputException Lacks(string name) => request.Error(
            $"there is no column {name}. Give it the header time,book,symbol,quantity.{(head.Header is null ? "" : $" It has: {head.Names}.")}");
        time = TimeColumns.Find(request, head) ?? throw Lacks("time");
        book = head.Named("book") ?? throw Lacks("book");
        symbol = head.Named("symbol") ?? head.Named("ticker") ?? throw Lacks("symbol");
        quantity = head.Named("quantity") ?? head.Named("qty") ?? throw Lacks("quantity");
        price = head.Named("price");
        currency = head.Named("currency") ?? head.Named("ccy") ?? head.Named("CurrencyPrimary");
        multiplier = head.Named("multiplier") ?? head.Named("mult");

        var layout = new Layout(head, time, symbol, [.. new[] { quantity, price }.OfType<Column>().Select(column => new SeriesColumns(column.Name, column))]);
        mark = Conventions.DecimalMarkOf(request, source, layout);
        order = Conventions.DateOrderOf(request, source, layout) ?? DateOrder.Dmy;
        Rows = Read(head);
    }

    public FileRequest Request { get; }

    public IReadOnlyList<PositionRow> Rows { get; }

    public Stream OpenBytes() => source.OpenBytes();

    private static bool IsBareMidnight(Stamp stamp) => stamp.Offset is null && stamp.Clock.TimeOfDay == TimeSpan.Zero;

    private static string Text(RowReader row, Column? column) => column is null ? "" : row[column.Index].ToString();

    private List<PositionRow> Read(TableHead head)
    {
        var rows = new List<PositionRow>();
        using var reader = source.Open();
        while (reader.Next())
        {
            if (reader.Line <= head.Header!.Line)
            {
                continue;
            }

            if (reader.Copy().Cells.Skip(head.Columns.Count).Any(cell => cell.Length > 0))
            {
                throw Request.Error("the row has more cells than the header. A number or a name that holds the separator needs quotes.", reader.Line);
            }

            rows.Add(RowOf(reader));
        }

        // Spreadsheets and pandas write each date with its midnight.
        return rows.TrueForAll(row => IsBareMidnight(row.Time)) ? rows.ConvertAll(row => row with { IsDate = true }) : rows;
    }

    private PositionRow RowOf(RowReader row)
    {
        if (!time.TryRead(row, order, out var stamp))
        {
            throw Refuse(row, time.Date, "is not a date or time. Write one as 2024-06-10 or 2024-06-10T14:30:00Z.");
        }

        var isDate = IsBareMidnight(stamp) && !row[time.Date.Index].Contains(':') && (time.Clock is null || row[time.Clock.Index].IsEmpty);
        double? traded = price is null || CellKinds.IsMissing(row[price.Index]) ? null : Number(row, price);
        var utc = time.SaysUtc && !IsBareMidnight(stamp) ? stamp with { Offset = stamp.Offset ?? TimeSpan.Zero } : stamp;
        return new(row.Line, utc, isDate, Name(row, book), Name(row, symbol), Number(row, quantity), traded)
        {
            Currency = Text(row, currency),
            Multiplier = Text(row, multiplier),
        };
    }

    private string Name(RowReader row, Column column) =>
        row[column.Index].IsEmpty ? throw Refuse(row, column, "names nothing. Fill it in.") : row[column.Index].ToString();

    private double Number(RowReader row, Column column) =>
        NumberText.TryRead(row[column.Index], mark, out var number) && Math.Abs(number) <= LargestNumber && row[column.Index] is not [.., '%']
            ? number
            : throw Refuse(row, column, "is not a number. Write one as 25000 or -300, and 0 to close a position.");

    private InputException Refuse(RowReader row, Column column, string cause) =>
        Request.Error($"{(row[column.Index].IsEmpty ? "an empty cell" : $"\"{Prose.Clip(row[column.Index])}\"")} {cause}", row.Line, column.Name);
}
