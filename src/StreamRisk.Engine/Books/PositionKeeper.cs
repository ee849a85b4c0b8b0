using System.Diagnostics.CodeAnalysis;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <summary>Takes the messages of the positions topic into the ledger, and notes which positions are in doubt.</summary>
internal sealed class PositionKeeper
{
    private readonly UniverseSettings settings;
    private readonly BookTree books;
    private readonly PositionLedger ledger;
    private readonly Instruments instruments;
    private readonly PositionCloser closer;
    private readonly RowKeeper rows;

    public PositionKeeper(UniverseSettings settings, BookTree books, PositionLedger ledger, Instruments instruments)
    {
        this.settings = settings;
        this.books = books;
        this.ledger = ledger;
        this.instruments = instruments;
        closer = new(books, ledger);
        rows = new(settings.SeveralRows, books.Rows, books, Post);
    }

    /// <param name="saved">As the snapshot had them.</param>
    public void Resume(RowTableState? saved)
    {
        if (saved is not null && saved.Rule != settings.SeveralRows)
        {
            rows.Reconsider();
        }
    }

    public void Set(PositionSet position, IEngineOutput output)
    {
        position = position with { Symbol = Spelled(position.Symbol) };
        if (position.Price is { } price && instruments.Derived.Catalogue.TermsOf(position.Symbol)?.FaultOf(price) is { } fault)
        {
            output.Refused(position.Origin, RejectReasons.BadPrice, $"price: {fault}");
            Doubt(new(position.Book, position.Symbol, position.Claims, position.Origin) { AfterLoss = position.AfterLoss, Row = position.Row });
            return;
        }

        if (position.Row is { } id)
        {
            rows.Put(id, position, output);
        }
        else
        {
            rows.Forget(new(position.Book, position.Symbol));
            Post(position, output);
            closer.CloseIfBuried(new(position.Book, position.Symbol), position.Origin);
        }

        if (position.AfterLoss)
        {
            NoteLoss(position.Book, position.Origin);
        }
    }

    public void Close(PositionsClosed closed, IEngineOutput output)
    {
        closed = closed with { Readings = [.. closed.Readings.Select(name => name with { Symbol = Spelled(name.Symbol) })] };
        if (closed.Row is { } id)
        {
            rows.Delete(id, closed);
            return;
        }

        foreach (var name in closer.Meant(closed))
        {
            var isInVain = closer.CannotClose(name);
            closer.Close(name, closed.Origin);
            rows.Bury(name, closed.Origin);
            if (isInVain)
            {
                output.Refused(
                    closed.Origin,
                    RejectReasons.ClosesNothing,
                    $"A tombstone for {name.Book} closes what the topic gave that book, and all its positions are from the configuration. "
                        + "It is incomplete until a position of it comes. To close one, send it with a quantity of 0, or a tombstone with the key book|symbol.");
                books.Find(name.Book)!.Doubt(new(name.Book, Symbol: null));
            }
        }
    }

    public void Doubt(PositionRefused refused)
    {
        refused = refused with { Symbol = Spelled(refused.Symbol) };
        if (refused.Row is { } id && rows.Doubt(id, refused) && refused.Symbol is null)
        {
            return;
        }

        var book = refused.Claims ? books.Open(refused.Book) ?? books.Nearest(refused.Book) : books.Find(refused.Book);
        book?.Doubt(new(refused.Book, refused.Symbol));
        if (refused.AfterLoss)
        {
            NoteLoss(refused.Book, refused.Origin);
        }
    }

    /// <summary>An action of this symbol was rejected, so each position in it may be wrong until a good one comes.</summary>
    public void DoubtSymbol(string symbol) => ledger.Doubt(symbol);

    public void TrustSymbol(string symbol)
    {
        if (ledger.Trust(symbol))
        {
            foreach (var book in books.All.Where(book => book.Account.Find(symbol) is not null))
            {
                book.AwaitCheck();
            }
        }
    }

    private void Post(PositionSet position, IEngineOutput output)
    {
        var origin = position.Origin;
        var change = new Change(position.Quantity)
        {
            At = new(position.Time ?? origin.Time, origin.Time, origin.Offset),
            Placement = position.Time is null ? Placement.Floating : Placement.Given,
            Price = position.Price,
            Exercised = position.Exercised,
            Partition = origin.Partition,
            Counted = position.Time is { } time && (position.EndsDate || IsOwnEve(position.Symbol, time)) ? EveOf(position.Symbol, time) : null,
        };
        if (!position.Claims && books.Find(position.Book) is null)
        {
            books.KeepStray(position.Book, position.Symbol, change);
            return;
        }

        foreach (var above in books.Nearest(position.Book)?.AndAncestors() ?? [])
        {
            above.Dispel(doubt => doubt.Book == position.Book && !doubt.Lost && (doubt.Symbol is null || IsSame(doubt.Symbol, position.Symbol)));
        }

        if (books.Open(position.Book) is not { } book)
        {
            output.Refused(origin, RejectReasons.TooManyBooks, $"The universe has its limit of {settings.MaxBooks} books. Raise maxBooks.");
            if (position.Quantity != 0)
            {
                books.Nearest(position.Book)?.Doubt(new(position.Book, position.Symbol));
            }

            return;
        }

        ledger.Post(book.Account, position.Symbol, change);
        if (position.Quantity != 0)
        {
            RefuseWhatCannotBeValued(position, book.Account.Find(position.Symbol)!.Index, output);
        }
    }

    /// <summary>An OCC symbol may be padded or not. The spelling that was listed first stands for both.</summary>
    [return: NotNullIfNotNull(nameof(symbol))]
    private string? Spelled(string? symbol) => symbol is not null && instruments.Derived.Find(symbol) is { } listing ? instruments.NameOf(listing) : symbol;

    private bool IsSame(string one, string other) => one == other || instruments.Derived.Catalogue.KeyOf(one) == instruments.Derived.Catalogue.KeyOf(other);

    private void NoteLoss(string book, Origin origin)
    {
        if (books.Tombstones.Over(origin, new(book, null)) is null)
        {
            books.Find(book)?.Doubt(new(book, Symbol: null, Lost: true));
        }
    }

    /// <summary>The last instant at which a symbol's shares are those of the day before this time's date.</summary>
    private DateTime EveOf(string symbol, DateTime time) => settings.ActionOn(symbol, DateOnly.FromDateTime(time)) is var action && action.Dawn is { } dawn ? dawn : action.Time;

    // In a universe without sessions ex-dates begin at midnight UTC, when it is still the evening before in New York.
    private bool IsOwnEve(string symbol, DateTime time) =>
        !settings.Schedule.HasSessions && time > time.Date && time <= settings.Of(symbol).Schedule?.DawnOf(DateOnly.FromDateTime(time));

    // The position is kept all the same, so that its book says what it leaves out.
    private void RefuseWhatCannotBeValued(PositionSet position, int listing, IEngineOutput output)
    {
        const string Until = "The book is incomplete until the position is 0, or";
        if (listing < 0 && instruments.Derived.WhyUnlisted(position.Symbol) is { } why)
        {
            output.Refused(position.Origin, RejectReasons.CannotValue, $"{position.Symbol} cannot be valued, and the book is incomplete. {why}");
        }
        else if (listing < 0)
        {
            output.Refused(position.Origin, RejectReasons.UnknownSymbol, $"{position.Symbol} is not a symbol of the universe. {Until} the symbol is added.");
        }
        else if (settings.Of(position.Symbol).Kind != FactorKind.Price)
        {
            output.Refused(position.Origin, RejectReasons.CannotValue, $"{position.Symbol} is a rate or a volatility, and cannot be held. The book is incomplete until the position is 0.");
        }
        else if (instruments.Listings[listing].Rates is null)
        {
            output.Refused(position.Origin, RejectReasons.CannotValue, $"No symbol converts the currency of {position.Symbol} to {settings.Currency}. {Until} one is added.");
        }
    }
}
