using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <param name="Strays">Positions, by book, of books that belong to other universes so far.</param>
internal sealed record BookTreeState(IReadOnlyList<BookState> Books, IReadOnlyDictionary<string, Dictionary<string, double>> Strays);

/// <summary>A universe's books, from the configuration and from the positions topic, with the parents that their names imply.</summary>
internal sealed class BookTree
{
    private readonly UniverseSettings settings;
    private readonly IReadOnlyDictionary<string, int> symbols;
    private readonly Dictionary<string, BookSettings> configured;
    private readonly Dictionary<string, Book> books = [];
    private readonly Dictionary<string, Dictionary<string, double>> strays;
    private List<Book>? ordered;

    public BookTree(UniverseSettings settings, IReadOnlyDictionary<string, int> symbols, BookTreeState? saved, SymbolMap map)
    {
        (this.settings, this.symbols, configured) = (settings, symbols, settings.Books.ToDictionary(book => book.Name));
        strays = saved?.Strays.ToDictionary(stray => stray.Key, stray => stray.Value.ToDictionary()) ?? [];
        var states = (saved?.Books ?? []).ToDictionary(state => state.Name);
        var parents = states.Keys.SelectMany(Ancestors).ToHashSet();
        var unconfigured = states.Values.Where(state => state.Configured is null && (state.Positions.Count > 0 || !parents.Contains(state.Name)));
        foreach (var name in configured.Keys.Concat(unconfigured.Select(state => state.Name)))
        {
            Restore(Ensure(name), states.GetValueOrDefault(name));
        }

        foreach (var book in books.Values.Where(book => states.ContainsKey(book.Name)))
        {
            book.Ledger = states[book.Name].Ledger with { Held = states[book.Name].Ledger.Held?.Move(map) };
        }
    }

    /// <summary>Each book after its children.</summary>
    public IReadOnlyList<Book> All => ordered ??= [.. books.Values.OrderByDescending(book => book.AndAncestors().Count()).ThenBy(book => book.Name, StringComparer.Ordinal)];

    public Book? Find(string name) => books.GetValueOrDefault(name);

    /// <summary>Null when the book, with its parents, would be too many.</summary>
    public Book? Open(string name) =>
        books.Count + Ancestors(name).Append(name).Count(each => !books.ContainsKey(each)) > settings.MaxBooks ? Find(name) : Ensure(name);

    /// <summary>Remembers a position of a book that is not here, so that the book is known to be incomplete if it comes.</summary>
    public void KeepStray(string book, string symbol, double quantity)
    {
        if (strays.ContainsKey(book) || strays.Count < settings.MaxBooks)
        {
            (strays.TryGetValue(book, out var positions) ? positions : strays[book] = [])[symbol] = quantity;
        }
    }

    public void Split(string symbol, double ratio)
    {
        foreach (var book in books.Values.Where(book => book.Settings?.Rebalanced != true && book.Positions.ContainsKey(symbol)))
        {
            book.Set(symbol, book.Positions[symbol] * ratio);
        }
    }

    public BookTreeState Save() => new([.. All.Select(book => book.Save())], strays.ToDictionary(stray => stray.Key, stray => stray.Value.ToDictionary()));

    private static IEnumerable<string> Ancestors(string name) => Enumerable.Range(1, name.Length - 1).Where(i => name[i] == '/').Select(i => name[..i]);

    // A position that the configuration now gives differently takes the new value. Any other stays as topic and splits left it.
    private static void Restore(Book book, BookState? state)
    {
        var (before, now) = (state?.Configured ?? new Dictionary<string, double>(), book.Settings?.Positions ?? new Dictionary<string, double>());
        foreach (var (symbol, quantity) in state?.Positions ?? new Dictionary<string, double>())
        {
            book.Set(symbol, quantity);
        }

        foreach (var symbol in before.Keys.Union(now.Keys).Where(symbol => before.GetValueOrDefault(symbol) != now.GetValueOrDefault(symbol)))
        {
            book.Set(symbol, now.GetValueOrDefault(symbol));
        }
    }

    private Book Ensure(string name)
    {
        if (!books.TryGetValue(name, out var book))
        {
            var parent = Ancestors(name).LastOrDefault() is { } above ? Ensure(above) : null;
            (books[name], ordered) = (book = new(name, parent, configured.GetValueOrDefault(name), symbols), null);
            parent?.Children.Add(name, book);
            foreach (var (symbol, quantity) in strays.Remove(name, out var positions) ? positions : [])
            {
                book.Set(symbol, quantity);
            }
        }

        return book;
    }
}
