using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <summary>A position that may be wrong, because a message about it was rejected or lost.</summary>
/// <param name="Book">The book that the message was about: this one, or one below it that could not be opened.</param>
/// <param name="Symbol">Null if the message named none.</param>
/// <param name="Lost">Messages are gone unread, so only a tombstone for the whole book ends it.</param>
internal sealed record Doubt(string Book, string? Symbol, bool Lost = false);

/// <summary>A node of the book tree.</summary>
internal sealed class Book(Book? parent, BookSettings? settings, Account account, BookState? saved)
{
    private const int MostDoubts = 300;
    private const string AnySymbol = "*";

    private readonly List<Doubt> doubts = [.. saved?.Doubts ?? []];
    private Holdings? doubted;
    private (Holdings[] Parts, Holdings Sum) known = ([], Holdings.None);

    public string Name => account.Book;

    public Book? Parent => parent;

    public BookSettings? Settings => settings;

    public Account Account => account;

    public Limits Limits { get; } = settings?.Limits ?? new();

    public SortedList<string, Book> Children { get; } = new(StringComparer.Ordinal);

    /// <summary>The positions topic has named it.</summary>
    public bool FromTopic { get; set; } = saved?.FromTopic ?? false;

    /// <summary>Only a configuration that no longer names it gave it anything. What it earned today still counts for its parents.</summary>
    public bool IsRetired => settings is null && !FromTopic && Children.Values.All(child => child.IsRetired);

    /// <summary>Its latest change, or a child's, as of which it has been held to its limits.</summary>
    public Moment LastChecked { get; set; } = saved?.LastChecked ?? default;

    /// <summary>It must be held to its limits as it stands now, whether or not prices are watched.</summary>
    public bool AwaitsCheck { get; set; }

    /// <summary>A message about it, or about a book below it, was rejected.</summary>
    public bool IsDoubted => doubts.Count > 0 || Children.Values.Any(child => child.IsDoubted);

    public CarriedPnl? Carried { get; set; } = saved?.Carried;

    public IEnumerable<Book> AndAncestors()
    {
        for (var book = this; book is not null; book = book.Parent)
        {
            yield return book;
        }
    }

    /// <summary>With its children's. The same object for as long as they stay the same.</summary>
    public Holdings HoldingsAt(Moment moment)
    {
        var own = account.HoldingsAt(moment);
        if (Children.Count == 0 && doubts.Count == 0)
        {
            return own;
        }

        doubted ??= new([], [], [.. doubts.Select(doubt => doubt.Symbol ?? AnySymbol)]) { HoldsUnknown = false };
        Holdings[] parts = [own, doubted, .. Children.Values.Select(child => child.HoldingsAt(moment))];
        if (!parts.SequenceEqual(known.Parts, ReferenceEqualityComparer.Instance))
        {
            known = (parts, Holdings.Sum(parts));
        }

        return known.Sum;
    }

    public void Doubt(Doubt doubt)
    {
        if (doubts.Count < MostDoubts && !doubts.Contains(doubt))
        {
            doubts.Add(doubt);
            doubted = null;
        }
    }

    public void Dispel(Predicate<Doubt> answered)
    {
        if (doubts.RemoveAll(answered) > 0)
        {
            doubted = null;
            AwaitCheck();
        }
    }

    /// <summary>Its ancestors too.</summary>
    public void AwaitCheck()
    {
        foreach (var book in AndAncestors())
        {
            book.AwaitsCheck = true;
        }
    }

    public BookState Save() => new(Name, [.. account.Lines.Select(line => line.Save())], settings?.Positions)
    {
        Rebalanced = account.Rebalanced,
        FromTopic = FromTopic,
        Doubts = [.. doubts],
        LastChecked = LastChecked,
        Carried = Carried,
    };
}
