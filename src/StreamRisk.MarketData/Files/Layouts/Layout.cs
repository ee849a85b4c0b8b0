using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>
/// The values of one symbol, or in a long table of each row's symbol. With <paramref name="Ask"/>, <paramref name="Value"/> is
/// the bid.
/// </summary>
internal sealed record SeriesColumns(string Symbol, Column Value, Column? Ask = null);

/// <summary>Which columns of a table are read, and as what.</summary>
/// <param name="Symbol">The column of symbols of a long table.</param>
internal sealed record Layout(TableHead Head, TimeColumns? Time, Column? Symbol, IReadOnlyList<SeriesColumns> Series)
{
    public static Layout Of(FileRequest request, TableHead head)
    {
        var time = TimeColumns.Find(request, head);
        var rest = head.Columns.Where(column => column != time?.Date && column != time?.Clock).ToList();
        var symbol = request.SymbolColumn is { } name ? head.Require(request, name) : SymbolColumn(head, rest);
        rest.RemoveAll(column => column == symbol || column.CountsRows || column.Meaning is { Field: Field.Time, Doubtful: false });
        var series = new SeriesChoice(request, head, rest, isLong: symbol is not null).Make();
        if (symbol is null && series is [var only]
            && rest.Find(column => column.Kind == CellKind.Text && Separates(head, column, only.Value)) is { } suspect && request.Returns is null)
        {
            var label = Prose.Clip(suspect.Name);
            throw request.Error($"the prices jump whenever the column {label} changes. If it holds the symbols, add --symbol-column {label}.");
        }

        return new(head, time, symbol, series);
    }

    public string Describe()
    {
        var read = Series.SelectMany(series => new[] { series.Value, series.Ask }).OfType<Column>().ToList();
        var values = Series.All(series => series.Symbol.Equals(series.Value.Name, StringComparison.OrdinalIgnoreCase))
            ? "a column each"
            : Prose.List(Series.Select(series => series.Ask is null ? series.Value.Name : $"the middle of {series.Value.Name} and {series.Ask.Name}")
                .Distinct(), 3);
        var unread = Head.Columns.Except([.. read, Symbol, Time?.Date, Time?.Clock]).Where(column => column!.Named).Select(column => column!.Name)
            .Distinct().ToList();
        return $"from {values}{(Symbol is null ? "" : $" by {Prose.Clip(Symbol.Name)}")}{(unread.Count == 0 ? "" : $" (not {Prose.List(unread, 6)})")}";
    }

    private static Column? SymbolColumn(TableHead head, List<Column> columns) => head.Header is null
        ? columns.Find(column => column.Kind == CellKind.Text)
        : columns.Where(column => column.Meaning.Field == Field.Symbol && !HoldsFractions(column))
            .Where(column => column.Kind != CellKind.Missing || column.Meaning.Rank == 0).MinBy(column => column.Meaning.Rank);

    /// <summary>A column headed "Stock" or "Asset" may hold that thing's prices.</summary>
    private static bool HoldsFractions(Column column) => column.Kind == CellKind.Number && column.Sample.Any(cell => !cell.All(char.IsAsciiDigit));

    /// <summary>Whether a few recurring labels each go with a price level of their own, as symbols do.</summary>
    private static bool Separates(TableHead head, Column labels, Column prices)
    {
        var jumps = head.Rows.Zip(head.Rows.Skip(1)).Where(pair => pair.First[labels.Index] != pair.Second[labels.Index])
            .Select(pair => Math.Abs(Math.Log(NumberText.Guess(pair.Second[prices.Index]) / NumberText.Guess(pair.First[prices.Index]) ?? 1)))
            .ToList();
        return labels.Sample.Distinct().Count() * 2 <= labels.Sample.Length && jumps.Count(jump => jump > 0.05) * 2 > jumps.Count;
    }
}
