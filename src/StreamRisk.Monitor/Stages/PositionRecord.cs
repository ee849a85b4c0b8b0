using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Positions;

namespace StreamRisk.Monitor.Stages;

/// <summary>What a record of the positions topic is about, as far as its value and its key say. Nothing here refuses it.</summary>
internal sealed class PositionRecord(TableEvent change, PositionKey key, Origin origin, PositionFeed feed, PositionRoutes routes, RowIds ids)
{
    public TableEvent Change => change;

    public PositionKey Key => key;

    public Origin Origin => origin;

    /// <summary>Null if it names no book.</summary>
    public PositionName? Name => Subject(change.Row) ?? Subject(change.Before);

    /// <summary>Of the row before an update, if that names it in full.</summary>
    public PositionName? FormerName => change.Before?.Name(feed.Fields.Book) is { } book && Symbol(change.Before) is { } symbol ? new(book, symbol) : null;

    public string? Universe => (feed.Fields.Universe is { } path ? change.Row?.Name(path) : null) ?? key.Universe;

    /// <inheritdoc cref="RowIds.Of"/>
    public string? Row => ids.Of(change.Writer, change.Row, key, Name is { Symbol: not null } full ? full : null);

    public string? FormerRow => change.Before is null ? null : ids.Of(change.Writer, change.Before, key, FormerName);

    /// <summary>Compaction keeps it until another record of the same position or row comes.</summary>
    public bool HasOwnKey => Row is { } row ? ids.IsKeyOf(row, key) : Name is { Symbol: not null } name && key.Readings.Any(reading => AreOne(reading, name));

    private static bool AreOne(PositionName reading, PositionName name) =>
        reading.Book == name.Book && reading.Symbol is { } symbol && Symbols.AreOne(symbol, name.Symbol!);

    private string? Symbol(JsonFields? row) => row?.Name(feed.Fields.Symbol) is { } symbol ? feed.Aliases.GetValueOrDefault(symbol, symbol) : null;

    /// <summary>The key stands in for the fields that a row lacks. A "|" in it may also be part of a book's name.</summary>
    private PositionName? Subject(JsonFields? row)
    {
        var symbol = Symbol(row);
        if (row?.Name(feed.Fields.Book) is { } book)
        {
            return new(book, symbol ?? (key.Stated?.Book == book ? key.Stated.Symbol : null) ?? key.Symbol);
        }

        if (key.Readings is [{ Symbol: null } whole, ..] && (routes.IsConfigured(whole.Book) || (symbol is not null && symbol != key.Stated?.Symbol)))
        {
            return new(whole.Book, symbol);
        }

        return key.Stated is { } stated ? new(stated.Book, symbol ?? stated.Symbol) : null;
    }
}
