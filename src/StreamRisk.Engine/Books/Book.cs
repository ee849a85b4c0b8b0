using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <param name="Configured">The positions that the configuration gave when this was saved. Null for a book that it did not name.</param>
internal sealed record BookState(string Name, IReadOnlyDictionary<string, double> Positions, IReadOnlyDictionary<string, double>? Configured, Ledger Ledger);

/// <summary>A book's running P&amp;L.</summary>
/// <param name="Held">The exposures at the last close. Null before the book's first.</param>
/// <param name="Traded">The P&amp;L that positions taken during the open bar did not earn, because they were taken later.</param>
/// <param name="Bar">Of the last closed bar, on the positions held at its start.</param>
/// <param name="Actual">Of the last closed bar, with its trades at the prices of their time.</param>
/// <param name="Day">The actual P&amp;L of the trading day, through the last close.</param>
/// <param name="Losers">Who lost most in the last closed bar. Kept only for a book with a limit on losses.</param>
/// <param name="Unchecked">Positions have changed since the book was last held to its limits.</param>
internal sealed record Ledger(
    Exposures? Held = null, double Traded = 0, double? Bar = null, double? Actual = null, double? Day = null, IReadOnlyList<Contributor>? Losers = null, bool Unchecked = false);

/// <summary>A node of the book tree.</summary>
internal sealed class Book(string name, Book? parent, BookSettings? settings, IReadOnlyDictionary<string, int> universe)
{
    private readonly SortedDictionary<string, double> positions = new(StringComparer.Ordinal);
    private Holdings? holdings;

    public string Name => name;

    public Book? Parent => parent;

    public BookSettings? Settings => settings;

    public Limits Limits { get; } = settings?.Limits ?? new();

    public SortedList<string, Book> Children { get; } = new(StringComparer.Ordinal);

    public IReadOnlyDictionary<string, double> Positions => positions;

    public Ledger Ledger { get; set; } = new();

    public Holdings Holdings => holdings ??= Holdings.Of(All(), universe);

    /// <summary>Without the children's.</summary>
    public Holdings OwnHoldings => Holdings.Of(Own(), universe);

    public IEnumerable<Book> AndAncestors()
    {
        for (var book = this; book is not null; book = book.Parent)
        {
            yield return book;
        }
    }

    public void Set(string symbol, double quantity)
    {
        if (quantity == 0)
        {
            positions.Remove(symbol);
        }
        else
        {
            positions[symbol] = quantity;
        }

        foreach (var book in AndAncestors())
        {
            book.holdings = null;
        }
    }

    /// <summary>The holdings as they would be after these trades.</summary>
    public (Holdings All, Holdings Own) With(IReadOnlyDictionary<string, double> trades)
    {
        var traded = Own().Concat(trades.Select(trade => (Symbol: trade.Key, Size: new Holding(trade.Value, 0))))
            .GroupBy(position => position.Symbol, position => position.Size)
            .Select(sizes => (Symbol: sizes.Key, Size: new Holding(sizes.Sum(size => size.Quantity), sizes.Sum(size => size.Money))))
            .Where(position => position.Size != default)
            .ToList();
        return (Holdings.Of(traded.Concat(Children.Values.SelectMany(child => child.All())), universe), Holdings.Of(traded, universe));
    }

    public BookState Save() => new(name, new Dictionary<string, double>(positions), settings?.Positions, Ledger);

    private IEnumerable<(string Symbol, Holding Size)> Own() =>
        positions.Select(position => (position.Key, settings?.Rebalanced == true ? new Holding(0, position.Value) : new Holding(position.Value, 0)));

    private IEnumerable<(string Symbol, Holding Size)> All() => Own().Concat(Children.Values.SelectMany(child => child.All()));
}
