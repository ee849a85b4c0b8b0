namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>Where an option's market stands in a row. Its sides go before its price.</summary>
internal sealed record QuoteColumns(Column? Bid, Column? Ask, Column? Price)
{
    public IEnumerable<Column> Columns => new[] { Bid, Ask, Price }.OfType<Column>();

    /// <summary>By their names alone, since the first rows may all be of options, or none.</summary>
    public static QuoteColumns Among(IEnumerable<Column> columns)
    {
        var numeric = columns.Where(column => column.MayHoldNumbers).OrderBy(column => column.Meaning.Rank).ToList();
        Column? Find(Field field) => numeric.Find(column => column.Meaning.Field == field && !Fields.SameName(column.Name, "rate"));
        return new(Find(Field.Bid), Find(Field.Ask), Find(Field.Close) ?? Find(Field.Price));
    }

    public static QuoteColumns Of(SeriesColumns series) => series.Ask is null ? new(Bid: null, Ask: null, series.Value) : new(series.Value, series.Ask, Price: null);
}
