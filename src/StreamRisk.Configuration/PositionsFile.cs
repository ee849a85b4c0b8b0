using StreamRisk.Configuration.Currencies;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Positions;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Configuration;

/// <summary>A book's positions, from a table or a broker's statement.</summary>
/// <param name="Terms">What each row says of its symbol, in the columns of currencies and multipliers that the table may have.</param>
/// <param name="Description">What was understood, in one line.</param>
internal sealed record PositionsFile(Dictionary<string, double> Quantities, List<InstrumentTerms> Terms, string Description)
{
    private const int Shown = 6;

    public static PositionsFile Read(FileRequest request, PositionNames names, List<string> warnings)
    {
        var sheet = new PositionSheet(request);
        if (sheet.Source.Warning is { } warning)
        {
            warnings.Add(request.Sentence(warning));
        }

        var rows = BookRows.Of(sheet, names.Configured.Concat(sheet.Rows.Select(row => row.Symbol).Where(names.Knows)).ToHashSet(), warnings);
        if (rows.Find(row => names.Objection(row.Symbol) is not null) is { } unknown)
        {
            var advice = $"To leave it out of the book, add --ignore {Prose.Clip(unknown.Symbol)}.";
            throw request.Error($"{names.Objection(unknown.Symbol)} {advice}", unknown.Line);
        }

        var quantities = names.Sum(rows.Select(row => (row.Symbol, row.Quantity ?? 0)));
        return new(quantities, TermsOf(sheet, rows, warnings), Describe(sheet, quantities, rows.Count));
    }

    /// <summary>What a table of positions through time says of its symbols.</summary>
    public static List<InstrumentTerms> TermsOf(PositionTable table, List<string> warnings) =>
        TermsOf(table.Sheet, table.Sheet.Rows.Where(row => row.Quantity is not null && row.Symbol.Length > 0), warnings);

    private static List<InstrumentTerms> TermsOf(PositionSheet sheet, IEnumerable<ListedRow> rows, List<string> warnings) =>
        [.. rows.DistinctBy(row => (row.Symbol, row.Currency, row.Multiplier)).Select(row => TermsOf(sheet, row, warnings))];

    private static InstrumentTerms TermsOf(PositionSheet sheet, ListedRow row, List<string> warnings)
    {
        var place = sheet.Request.Place(row.Line);
        var terms = new InstrumentTerms(row.Symbol)
        {
            Currency = !CellKinds.IsMissing(row.Currency) && QuoteCurrency.Parse(row.Currency) is { } code ? new(code, place) : null,
            Multiplier = sheet.NumberOf(row.Multiplier) is > 0 and var number ? new(number, place) : null,
        };
        if (terms.Currency is null && !CellKinds.IsMissing(row.Currency))
        {
            warnings.Add($"{place}: {Prose.Clip(row.Currency)} is not a currency, so it has no effect. Give a code such as USD or EUR.");
        }

        if (terms.Multiplier is null && !CellKinds.IsMissing(row.Multiplier))
        {
            warnings.Add($"{place}: {Prose.Clip(row.Multiplier)} is not a multiplier, so it has no effect. Give a number above zero, such as 50.");
        }

        return terms;
    }

    private static string Describe(PositionSheet sheet, Dictionary<string, double> quantities, int rows)
    {
        var held = Prose.List(quantities.Select(position => FormattableString.Invariant($"{position.Key} {position.Value:0.########}")), Shown);
        var passed = sheet.Rows.Count - rows;
        var ignored = sheet.Request.Ignore.Intersect(sheet.Rows.Where(row => row.Quantity != 0).Select(row => row.Symbol)).ToList();
        string?[] facts =
        [
            $"{Prose.Count(quantities.Count, "position")} from {Prose.Count(rows, "row")}{(rows == 0 ? "" : $" ({held})")}",
            passed > 0 ? $"{Prose.Count(passed, "other row")} passed over" : null,
            ignored.Count > 0 ? $"ignored, and so in no value or risk: {Prose.List(ignored, Shown)}" : null,
            sheet.Description,
        ];
        return $"{sheet.Request.Path}: {string.Join("; ", facts.OfType<string>())}.";
    }
}
