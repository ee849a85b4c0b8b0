using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>Picks the columns of prices or returns, and gives each its symbol.</summary>
/// <param name="columns">All but those of times and symbols.</param>
internal sealed class SeriesChoice(FileRequest request, TableHead head, List<Column> columns, bool isLong)
{
    private readonly List<Column> numeric = columns.FindAll(column => column.MayHoldNumbers);

    /// <summary>The name for the series of a file that does not name it.</summary>
    private string OwnName => request.Symbol ?? (request.Known is [var only] ? only : Stem(Path.GetFileName(request.Path)));

    public List<SeriesColumns> Make()
    {
        var asksForFields = request.Columns.Count > 0
            && request.Columns.All(name => Lone(name) is { Meaning: { Field: not Field.Unknown, Doubtful: false } });
        var all = asksForFields && !isLong ? [] : All();
        if (isLong)
        {
            return all is [_]
                ? all
                : throw request.Error(
                    $"it is not clear which column holds the prices. Name it with --price-column NAME. The columns are: {head.Names}.");
        }

        var chosen = request.Columns.Count > 0 ? request.Columns.Select(name => Asked(all, name)).ToList() : all;
        if (chosen.Count == 0)
        {
            throw request.Error($"no column holds prices. The columns are: {head.Names}.");
        }

        if (head.Header is null && chosen.Count > 1 && request.Columns.Count == 0 && request.Returns is null)
        {
            throw request.Error(
                "no header says what the columns are. Add one, or choose by number with --columns N. "
                + $"Those with numbers are: {Prose.List(all.Select(series => series.Symbol))}.");
        }

        if (chosen.CountBy(series => series.Symbol).FirstOrDefault(tally => tally.Value > 1).Key is { } twice)
        {
            throw request.Error($"two columns stand for {Prose.Clip(twice)}.", head.Header?.Line);
        }

        return chosen is [var one] && (request.Symbol is not null || head.Header is null) ? [one with { Symbol = OwnName }] : chosen;
    }

    private static string Stem(string name) =>
        Path.GetExtension(name).ToLowerInvariant() is ".gz" or ".zip" or ".csv" or ".tsv" or ".txt" or ".dat" or ".xlsx" or ".xls" or ".zst" or ".parquet"
            && name.LastIndexOf('.') > 0
            ? Stem(Path.GetFileNameWithoutExtension(name))
            : name;

    private static bool HoldsReturns(Column column) => column.Meaning is { Field: Field.Return or Field.LogReturn, Doubtful: false };

    private SeriesColumns Asked(List<SeriesColumns> all, string name) =>
        all.Find(series => series.Symbol == name)
        ?? all.Find(series => series.Symbol.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? (Lone(name) is { } column ? new SeriesColumns(column.Name, column) : null)
        ?? throw request.Error(
            $"there is no column {Prose.Clip(name)} of numbers. "
            + $"There are: {Prose.List(all.Select(series => series.Symbol).Union(numeric.Select(other => other.Name)))}.");

    private Column? Lone(string name) => head.Named(name) is { } column && columns.Count(other => other.Name == column.Name) == 1 ? column : null;

    private List<SeriesColumns> All()
    {
        if (request.PriceColumn is { } name)
        {
            var price = head.Require(request, name);
            return [.. head.Columns.Where(column => column.Name == price.Name).Select(column => new SeriesColumns(column.Owner ?? OwnName, column))];
        }

        if (numeric.Exists(column => column.Owner is not null))
        {
            return ByOwner(numeric.Select(column => (column.Owner ?? OwnName, column.Meaning.Field, column)));
        }

        // Names such as LOW, C and MID are fields only in the company of other fields. Elsewhere they are tickers.
        var amongFields = isLong || "ohlc".All(letter => head.Named($"{letter}") is not null) && numeric.Count <= 9;
        var fields = columns.Where(column => column.Kind != CellKind.Missing)
            .Where(column => amongFields || !column.Meaning.Doubtful || column.Meaning.Field is Field.Bid or Field.Ask)
            .OrderBy(column => column.Meaning.Rank);
        var besidePrices = request.Returns is null
            && numeric.Exists(column => column is { Kind: CellKind.Number, Named: true, Meaning.Field: Field.Unknown });
        var candidates = fields.Where(column => !besidePrices || !HoldsReturns(column));
        if (Best(OwnName, [.. candidates.Select(column => (column.Meaning.Field, column))]) is { } series)
        {
            return [series];
        }

        var values = numeric.FindAll(column => (column.Named || head.Header is null || numeric.Count == 1) && !IsUnused(column)
            && !HoldsReturns(column));
        if (values.Count(column => column.Meaning.Field == Field.OtherPrice) >= 3
            || (isLong && values.Exists(column => column.Meaning.Field != Field.Unknown)))
        {
            throw request.Error(
                $"there is no column of closing prices. Name the one to read with --price-column NAME. The columns are: {head.Names}.");
        }

        if (request is { Returns: null, Columns: [] } && !values.Exists(column => request.Known.Contains(column.Name)) && Candles.Fill(head, values))
        {
            throw request.Error(
                "the columns look like the open, high, low and close of one symbol. "
                + $"Name the close with --price-column NAME, or the symbols with --columns A,B. The columns are: {head.Names}.");
        }

        return ByOwner(values.Select(column => !request.Known.Contains(column.Name) && Fields.Split(column.Name) is var (symbol, field)
            ? (symbol, field, column)
            : (column.Name, Field.Unknown, column)));
    }

    private bool IsUnused(Column column) => column.Meaning.Field == Field.Unused && !request.Known.Contains(column.Name)
        && (!column.Meaning.Doubtful || isLong || column.Name.Any(char.IsLower));

    private List<SeriesColumns> ByOwner(IEnumerable<(string Owner, Field Field, Column Column)> owned) =>
    [
        .. owned.GroupBy(entry => entry.Owner)
        .SelectMany(group => Best(group.Key, [.. group.Select(entry => (entry.Field, entry.Column))]) is { } best
            ? [best]
            : group.Where(entry => entry.Field != Field.Unused).Select(entry => new SeriesColumns(entry.Column.Owner ?? entry.Column.Name, entry.Column))),
    ];

    /// <summary>Of one symbol's fields, the one to read.</summary>
    private SeriesColumns? Best(string symbol, List<(Field Field, Column Column)> fields)
    {
        Column? Find(params Field[] wanted) => wanted.SelectMany(field => fields.Where(entry => entry.Field == field)).FirstOrDefault().Column;
        var returns = request.Returns?.IsSimple() == true ? Find(Field.Return, Field.LogReturn) : Find(Field.LogReturn, Field.Return);
        var unlabelled = fields.FirstOrDefault(entry =>
            entry.Field == Field.Unknown && entry.Column.Name == symbol && entry.Column.Kind == CellKind.Number).Column;
        var column = (request.Returns is null ? null : returns) ?? Find(Field.AdjustedClose, Field.Close, Field.Price);

        // MetaTrader gives a last price of 0 where there are only quotes.
        if (column is not null && Find(Field.Bid) is not null && Find(Field.Ask) is not null && column.Sample.All(cell => NumberText.Guess(cell) == 0))
        {
            column = null;
        }

        if (column is not null)
        {
            return fields.Count(entry => entry.Column.Name == column.Name) == 1
                ? new(symbol, column)
                : throw request.Error($"two columns are called {Prose.Clip(column.Name)}.", head.Header?.Line);
        }

        if (Find(Field.Bid) is { } bid && Find(Field.Ask) is { } ask)
        {
            return new(symbol, bid, ask);
        }

        if (unlabelled is not null && fields.Exists(entry => entry.Field != Field.Unknown))
        {
            return new(symbol, unlabelled);
        }

        return returns is null ? null : throw request.Error(
            "by its name this column holds returns, not prices. Add --returns log, simple, percent or simple-percent; or name the prices with --price-column NAME.",
            column: returns.Name);
    }
}
