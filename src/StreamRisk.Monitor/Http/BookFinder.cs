using Microsoft.AspNetCore.Http;
using StreamRisk.Configuration;
using StreamRisk.Engine;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;

namespace StreamRisk.Monitor.Http;

/// <summary>This instance cannot answer for the book that was asked about.</summary>
internal sealed class BookException(int status, string message, string? servedBy = null) : Exception(message)
{
    public int Status => status;

    public string? ServedBy => servedBy;
}

/// <summary>Finds the universes that a request is about, or says why it cannot: there is no such book, or it is served elsewhere.</summary>
internal sealed class BookFinder(MonitorSettings settings, ServedUniverses served, Board board, Owners owners)
{
    /// <summary>The other instances that serve a universe.</summary>
    public IEnumerable<string> Elsewhere =>
        settings.Universes.Select(each => each.Settings.Name).Where(name => !served.All.ContainsKey(name)).Select(owners.Of).OfType<string>().Distinct();

    /// <summary>The boards of the universes that match, failed ones too. A null matches all.</summary>
    public IEnumerable<UniverseBoard> Boards(string? universe, string? book)
    {
        var failed = Failed(universe, book).ToList();
        var running = failed.Count > 0 ? Running(universe, book) : All(universe, book);
        return running.Select(each => board[each.Engine.Settings.Name]).OfType<UniverseBoard>().Union(failed);
    }

    /// <summary>The running universes that match. A null matches all.</summary>
    public IReadOnlyList<ServedUniverse> All(string? universe, string? book)
    {
        var found = Running(universe, book);
        if (found.Count > 0 || (universe is null && book is null))
        {
            return found;
        }

        if (Failed(universe, book).FirstOrDefault() is { } failed)
        {
            throw new BookException(StatusCodes.Status503ServiceUnavailable, $"{failed.Settings.Name}: {failed.Failure?.Message}");
        }

        var elsewhere = Named(universe).FindAll(each => !served.All.ContainsKey(each.Name));
        var likely = elsewhere.Find(each => each.Books.Any(configured => $"{configured.Name}/".StartsWith($"{book}/", StringComparison.Ordinal))) ?? elsewhere.FirstOrDefault();
        throw likely is null ? new BookException(StatusCodes.Status404NotFound, "book: there is none of that name.")
            : owners.Of(likely.Name) is { } url ? new BookException(StatusCodes.Status421MisdirectedRequest, $"This instance does not serve {likely.Name}. Ask {url}.", url)
            : new BookException(StatusCodes.Status503ServiceUnavailable, $"No instance is known to serve {likely.Name} yet. Try again shortly.");
    }

    public ServedUniverse One(string? universe, string? book) => All(universe, book ?? throw new FieldException("book", "it is missing.")) switch
    {
        [var only] => only,
        var several => throw new FieldException("universe", $"the book is in {string.Join(" and ", several.Select(each => each.Engine.Settings.Name))}. Name one."),
    };

    /// <summary>Answers within one read of the book's engine.</summary>
    public T Ask<T>(string? universe, string? book, Func<Universe, Book, T> question) => One(universe, book).Read(engine => engine.HasPrices
        ? question(engine, engine.Books.Find(book!)!)
        : throw new BookException(StatusCodes.Status503ServiceUnavailable, "The book's universe has had no price yet."));

    /// <summary>The one universe that has the book, whether it runs or has failed.</summary>
    public UniverseSettings UniverseOf(string? universe, string? book) =>
        book is not null && Failed(universe, book).ToList() is [var failed] && Running(universe, book).All(each => each.Engine.Settings.Name == failed.Settings.Name)
            ? failed.Settings
            : One(universe, book).Engine.Settings;

    private List<UniverseSettings> Named(string? universe)
    {
        var named = settings.Universes.Select(each => each.Settings).Where(each => universe is null || each.Name == universe).ToList();
        return named.Count > 0
            ? named
            : throw new FieldException("universe", $"there is none of that name. There are: {string.Join(", ", settings.Universes.Select(each => each.Settings.Name))}.");
    }

    private List<ServedUniverse> Running(string? universe, string? book) =>
        [.. Named(universe).Select(each => served.All.GetValueOrDefault(each.Name)).OfType<ServedUniverse>().Where(each => book is null || each.Read(engine => engine.Books.Find(book) is not null))];

    private IEnumerable<UniverseBoard> Failed(string? universe, string? book) =>
        from each in Named(universe)
        let shown = board[each.Name]
        where shown?.Failure is not null && (book is null || shown.Forecasts.Any(forecast => forecast.Book == book))
        select shown;
}
