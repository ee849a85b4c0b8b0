using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>
/// The values of one symbol, or in a long table of each row's symbol. With <paramref name="Ask"/>, <paramref name="Value"/> is
/// the bid.
/// </summary>
internal sealed record SeriesColumns(string Symbol, Column Value, Column? Ask = null)
{
    /// <summary>Null: those of the table.</summary>
    public TimeColumns? Time { get; init; }

    /// <summary>The price of a row that has neither a bid nor an ask.</summary>
    public Column? Otherwise { get; init; }
}

/// <summary>Which columns of a table are read, and as what.</summary>
/// <param name="Symbol">The column of symbols of a long table.</param>
internal sealed record Layout(TableHead Head, TimeColumns? Time, Column? Symbol, IReadOnlyList<SeriesColumns> Series)
{
    private static readonly string[] SizeNames = ["size", "tradesize", "lastsize", "qty", "quantity", "shares", "volume", "vol"];

    /// <summary>Of each trade, by which a closing auction is known.</summary>
    public Column? Size { get; init; }

    /// <summary>Whether a quote gives only the side that has changed.</summary>
    public bool CarriesSides { get; init; }

    /// <summary>How many of the file's units make a price of 1.</summary>
    public double UnitsToOne { get; init; } = 1;

    /// <summary>Zero unless the rows are bars that are stamped with their start.</summary>
    public TimeSpan BarLength { get; init; }

    /// <summary>CRSP marks the middle of a quote, on a day without trades, with a minus. It writes 0 where there is neither.</summary>
    public bool MinusMarksQuote { get; init; }

    /// <summary>Of a wide table, the series that are those of options. They are not among <see cref="Series"/>.</summary>
    public IReadOnlyList<SeriesColumns> OptionSeries { get; init; } = [];

    /// <summary>Of a long table or a chain, how a row of an option is read. Null if no row is.</summary>
    public QuoteColumns? OptionRows { get; init; }

    public ChainColumns? Chain { get; init; }

    /// <summary>Of a chain without a column of roots.</summary>
    public string Underlying { get; init; } = "";

    /// <summary>The columns that only the quotes of options may need.</summary>
    public IEnumerable<Column> OptionColumns =>
        OptionSeries.SelectMany(series => QuoteColumns.Of(series).Columns).Concat(OptionRows?.Columns ?? []).Concat(Chain?.Columns ?? []);

    public static Layout Of(FileRequest request, TableHead head)
    {
        if (request is { Columns: [], TimeColumn: null, PriceColumn: null })
        {
            head = BinanceKlines.Named(head);
        }

        var time = TimeColumns.Find(request, head);
        var rest = head.Columns.Except(time?.Columns ?? []).ToList();
        var symbol = request.SymbolColumn is { } name ? head.Require(request, name) : SymbolColumn(head, rest);
        var isChosen = request.TimeColumn is not null && head.Columns.Count(column => column.Name == time!.Date.Name) == 1;
        var blocks = symbol is null && time is not null && !isChosen ? DateBlocks.Find(head, time) : [];
        var unread = blocks.SelectMany(block => block.Columns).Append(symbol).ToHashSet();
        rest.RemoveAll(column => unread.Contains(column) || column.CountsRows || column.Meaning is { Field: Field.Time, Doubtful: false });
        var series = DateBlocks.Assign(blocks, new SeriesChoice(request, head, rest, isLong: symbol is not null).Make());
        if (symbol is null && series is [var only]
            && rest.Find(column => column.Kind == CellKind.Text && Separates(head, column, only.Value)) is { } suspect && request.Returns is null)
        {
            var label = Prose.Clip(suspect.Name);
            throw request.Error($"the prices jump whenever the column {label} changes. If it holds the symbols, add --symbol-column {label}.");
        }

        var layout = new Layout(head, time, symbol, series)
        {
            Size = time is { HasTimeOfDay: true } && series is [{ Ask: null } trades] ? SizeNames.Select(head.Named).FirstOrDefault(column => column is not null && column != trades.Value) : null,
            CarriesSides = time is not null && series.Exists(one => ChangesBySide(head, time, one)),
            MinusMarksQuote = head.Named("permno") is not null && series is [var prices] && prices.Value == head.Named("prc"),
        };
        return Databento.Wrote(head) ? Databento.Read(request, layout) : layout;
    }

    /// <param name="alsoRead">Columns that are read for something else than prices.</param>
    public string Describe(IEnumerable<Column> alsoRead)
    {
        var read = Series.SelectMany(series => new[] { series.Value, series.Ask, series.Time?.Date, series.Time?.Clock }).Concat(alsoRead);
        var values = Series.All(series => series.Symbol.Equals(series.Value.Name, StringComparison.OrdinalIgnoreCase) || series.Value is { Named: false, Owner: not null })
            ? "a column each"
            : Prose.List(Series.Select(series => series.Ask is null ? series.Value.Name : $"the middle of {series.Value.Name} and {series.Ask.Name}")
                .Distinct(), 3);
        var unread = Head.Columns.Except([.. read, Symbol, Time?.Date, Time?.Clock]).Where(column => column!.Named).Select(column => column!.Name)
            .Distinct().ToList();
        string?[] facts =
        [
            $"from {values}{(Symbol is null ? "" : $" by {Prose.Clip(Symbol.Name)}")}{(unread.Count == 0 ? "" : $" (not {Prose.List(unread, 6)})")}",
            Series.DistinctBy(series => series.Time).Skip(1).Any() ? "each on its own dates" : null,
            CarriesSides ? "an empty side carried forward" : null,
            MinusMarksQuote ? "a minus taken for CRSP's mark of a quote" : null,
            UnitsToOne == 1 ? null : FormattableString.Invariant($"in units of {1 / UnitsToOne:0e0}"),
            BarLength == TimeSpan.Zero ? null : "each bar moved from its start to its end",
        ];
        return string.Join(", ", facts.OfType<string>());
    }

    private static Column? SymbolColumn(TableHead head, List<Column> columns) => head.Header is null
        ? columns.Find(column => column.Kind == CellKind.Text)
        : columns.Where(column => column.Meaning.Field == Field.Symbol && !HoldsFractions(column))
            .Where(column => column.Kind != CellKind.Missing || (column.Meaning.Rank == 0 && !Databento.Wrote(head))).MinBy(column => column.Meaning.Rank)
            ?? (Databento.Wrote(head) ? Databento.Instruments(head) : null);

    /// <summary>A column headed "Stock" or "Asset" may hold that thing's prices.</summary>
    private static bool HoldsFractions(Column column) => column.Kind == CellKind.Number && column.Sample.Any(cell => !cell.All(char.IsAsciiDigit));

    /// <summary>MetaTrader's ticks say so in a column of flags. Elsewhere each side must often come alone, as a gap in a book would not.</summary>
    private static bool ChangesBySide(TableHead head, TimeColumns time, SeriesColumns series)
    {
        if (series.Ask is not { } ask || !time.HasTimeOfDay)
        {
            return false;
        }

        int Alone(Column side, Column other) => head.Rows.Count(row => row[side.Index].Length > 0 && row[other.Index].Length == 0);
        var bids = Alone(series.Value, ask);
        var asks = Alone(ask, series.Value);
        return head.Named("flags") is not null || (bids > 0 && asks > 0 && (bids + asks) * 10 >= head.Rows.Count);
    }

    /// <summary>Whether a few recurring labels each go with a price level of their own, as symbols do.</summary>
    private static bool Separates(TableHead head, Column labels, Column prices)
    {
        var jumps = head.Rows.Zip(head.Rows.Skip(1)).Where(pair => pair.First[labels.Index] != pair.Second[labels.Index])
            .Select(pair => Math.Abs(Math.Log(NumberText.Guess(pair.Second[prices.Index]) / NumberText.Guess(pair.First[prices.Index]) ?? 1)))
            .ToList();
        return labels.Sample.Distinct().Count() * 2 <= labels.Sample.Length && jumps.Count(jump => jump > 0.05) * 2 > jumps.Count;
    }
}
