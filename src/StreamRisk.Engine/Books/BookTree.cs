using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <summary>A universe's books, from the configuration and from the positions topic, with the parents that their names imply.</summary>
internal sealed class BookTree
{
    private readonly PositionLedger ledger;
    private readonly int mostBooks;
    private readonly Dictionary<string, BookSettings> configured;
    private readonly Dictionary<string, Book> books = [];
    private readonly Dictionary<string, Dictionary<string, Change>> strays;
    private readonly Dictionary<string, string> conversions;
    private List<Book>? ordered;

    /// <param name="edited">When a configuration that differs from the saved one takes effect. Null: it has always held.</param>
    public BookTree(UniverseSettings settings, PositionLedger ledger, BookTreeState? saved, DateTime? edited)
    {
        this.ledger = ledger;
        mostBooks = settings.MaxBooks;
        configured = settings.Books.ToDictionary(book => book.Name);
        strays = saved?.Strays.ToDictionary(stray => stray.Key, stray => stray.Value.ToDictionary()) ?? [];
        Tombstones = new(saved?.Tombstones ?? []);
        Rows = new(settings.SeveralRows, saved?.Rows?.Rows ?? []);
        conversions = BookTreeState.ConversionsOf(settings);
        var states = (saved?.Books ?? []).ToDictionary(state => state.Name);
        var restated = settings.Books.Where(book => states.GetValueOrDefault(book.Name)?.Rebalanced == !book.Rebalanced).Select(book => book.Name).ToHashSet();
        foreach (var name in restated)
        {
            states[name] = states[name].WithoutConfigured();
        }

        foreach (var name in configured.Keys.Union(states.Keys))
        {
            var change = new Change(0) { Configured = true, Checked = true };
            if (restated.Contains(name))
            {
                // Its old positions were in another unit, so no trade leads from them to the new ones.
                change = change with { Counted = ledger.Present == default ? null : ledger.Present };
            }
            else if (edited is { } time)
            {
                change = change with { At = new(time, time), Placement = Placement.Floating, Checked = false };
            }

            Reconfigure(Ensure(name, states), states.GetValueOrDefault(name)?.Configured, change);
        }

        foreach (var symbol in saved?.DoubtedSymbols ?? [])
        {
            ledger.Doubt(symbol);
        }

        foreach (var symbol in settings.Symbols.Where(symbol => saved?.Conversions is { } before && before.GetValueOrDefault(symbol) != conversions.GetValueOrDefault(symbol)))
        {
            ledger.Reconvert(symbol);
        }
    }

    /// <summary>Each book after its children, without those that are retired.</summary>
    public IReadOnlyList<Book> All => ordered ??=
        [.. books.Values.Where(book => !book.IsRetired).OrderByDescending(book => book.AndAncestors().Count()).ThenBy(book => book.Name, StringComparer.Ordinal)];

    /// <summary>Of retired books too.</summary>
    public IEnumerable<Account> Accounts => books.Values.Select(book => book.Account);

    public Tombstones Tombstones { get; }

    public RowTable Rows { get; }

    /// <summary>Of its books, and of those of other universes whose positions it remembers.</summary>
    public List<string> Names => [.. books.Keys.Union(strays.Keys).Order(StringComparer.Ordinal)];

    public Book Of(Account account) => books[account.Book];

    public Book? Find(string name) => books.GetValueOrDefault(name) is { IsRetired: false } book ? book : null;

    /// <summary>The book of this name or, if there is none, its closest ancestor.</summary>
    public Book? Nearest(string name) => Ancestors(name).Append(name).Select(Find).LastOrDefault(book => book is not null);

    /// <summary>For a book that the positions topic names. Null when it, with its parents, would be too many.</summary>
    public Book? Open(string name)
    {
        var added = Ancestors(name).Append(name).Count(each => !books.ContainsKey(each));
        if (added > 0 && books.Count + added > mostBooks)
        {
            return null;
        }

        var book = Ensure(name, []);
        ordered = book.FromTopic ? ordered : null;
        book.FromTopic = true;
        AdoptStrays(book);
        return book;
    }

    /// <summary>Remembers a position of a book that is not here, so that the book is known to be incomplete if it comes.</summary>
    public void KeepStray(string book, string symbol, Change change)
    {
        var hasRoom = strays.TryGetValue(book, out var positions) || (strays.Count < mostBooks && strays.TryAdd(book, positions = []));
        if (hasRoom && !(positions!.GetValueOrDefault(symbol)?.At > change.At))
        {
            positions![symbol] = change;
        }
    }

    /// <summary>The symbols of a book that is not here.</summary>
    public List<string> StraysOf(string book) => strays.TryGetValue(book, out var positions) ? [.. positions.Keys] : [];

    /// <summary>Forgets the retired books that held nothing after this time, and the P&amp;L carried from before it.</summary>
    public void BeginDay(DateTime start)
    {
        bool WasClosed(Line line) => line.Changes is [.., { Quantity: 0, Checked: true } last] && last.At.Time <= start;
        foreach (var book in books.Values.OrderByDescending(book => book.Name.Length).ToList())
        {
            book.Carried = book.Carried?.Close < start ? null : book.Carried;
            if (book is { Children.Count: 0, IsRetired: true } && book.Account.Lines.All(WasClosed))
            {
                books.Remove(book.Name);
                book.Parent?.Children.Remove(book.Name);
                ledger.Remove(book.Account);
            }
        }
    }

    public BookTreeState Save() => new(
        [.. books.Values.OrderBy(book => book.Name, StringComparer.Ordinal).Select(book => book.Save())],
        strays.ToDictionary(stray => stray.Key, stray => stray.Value.ToDictionary()))
    {
        DoubtedSymbols = [.. ledger.Doubted],
        Tombstones = Tombstones.Save(),
        Rows = Rows.Save(),
        Conversions = conversions,
    };

    private static IEnumerable<string> Ancestors(string name) => Enumerable.Range(1, name.Length - 1).Where(i => name[i] == '/').Select(i => name[..i]);

    // A position that the configuration now gives differently is a trade. One that it no longer gives is closed, unless the topic has taken it over.
    private void Reconfigure(Book book, IReadOnlyDictionary<string, double>? before, Change edit)
    {
        before ??= new Dictionary<string, double>();
        var now = book.Settings?.Positions ?? new Dictionary<string, double>();
        foreach (var (symbol, quantity) in now.Except(before))
        {
            ledger.Post(book.Account, symbol, edit with { Quantity = quantity });
        }

        foreach (var symbol in before.Keys.Except(now.Keys))
        {
            ledger.Post(book.Account, symbol, edit with { Quantity = 0, Withdraws = true });
        }
    }

    private Book Ensure(string name, Dictionary<string, BookState> states)
    {
        if (books.TryGetValue(name, out var book))
        {
            return book;
        }

        var parent = Ancestors(name).LastOrDefault() is { } above ? Ensure(above, states) : null;
        var settings = configured.GetValueOrDefault(name);
        var state = states.GetValueOrDefault(name);
        var account = ledger.Open(name, settings?.Rebalanced ?? state?.Rebalanced ?? false, state?.Lines ?? []);
        books[name] = book = new(parent, settings, account, state);
        ordered = null;
        parent?.Children.Add(name, book);
        AdoptStrays(book);
        return book;
    }

    private void AdoptStrays(Book book)
    {
        foreach (var (symbol, change) in strays.Remove(book.Name, out var positions) ? positions : [])
        {
            ledger.Post(book.Account, symbol, change with { });
        }
    }
}
