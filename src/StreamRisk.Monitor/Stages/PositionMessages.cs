using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Monitor.Stages;

/// <summary>
/// Reads a position, and finds its universes: the one that it names, else those whose configuration has its book, else
/// all. Of all, those that hold the symbol get the book, and the others note that it would be incomplete with them.
/// </summary>
internal sealed class PositionMessages(MonitorSettings settings) : IMessageReader
{
    private const int LongestName = 200;
    private const int MostDaysAhead = 7;

    private readonly List<UniverseSettings> universes = [.. settings.Universes.Select(universe => universe.Settings)];
    private readonly ILookup<string, UniverseSettings> byBook =
        (from universe in settings.Universes from book in universe.Settings.Books select (book.Name, universe.Settings)).ToLookup(pair => pair.Name, pair => pair.Settings);

    public IEnumerable<JournalEntry> Read(JsonFields message, Origin origin)
    {
        var key = PositionKey.Of(origin.Key);
        var subject = Subject(message.Text("book"), message.Text("symbol"), key)
            ?? throw new FieldException("book", origin.Key is null ? "it is missing, and the record has no key." : "it is missing, and the record's key names none.");
        var book = subject.Book;
        if (!BookNames.IsValid(book))
        {
            throw new FieldException("book", BookNames.Rule);
        }

        var symbol = AsSymbol(subject.Symbol) ?? throw new FieldException("symbol", $"1 to {LongestName} characters are expected.");
        var quantity = message.Number("quantity") ?? throw new FieldException("quantity", "it is missing. Send 0 to close a position.");
        var named = (message.Text("universe") ?? key.Universe) is { } name
            ? Named(name) ?? throw new FieldException("universe", "there is none of that name.", "unknown-universe")
            : null;
        var targets = Targets(named, book, symbol);
        var time = When(message, origin);
        var price = message.Number("price");
        if (price is { } traded)
        {
            QuotedPrices.Check("price", traded, symbol, targets.Select(target => target.Universe));
        }

        return targets.ConvertAll(target =>
        {
            var (from, endsDate) = time(target.Universe.Schedule);
            return new JournalEntry(target.Universe.Name, new PositionSet(book, symbol, quantity, target.Claims, origin, from, price) { EndsDate = endsDate });
        });
    }

    // The position may have named any universe.
    public IEnumerable<JournalEntry> Delete(Origin origin)
    {
        var key = PositionKey.Of(origin.Key);
        if (key.Readings.Count == 0)
        {
            throw new FieldException("key", "a tombstone closes what its key names, which must be a book, or a book and a symbol as in book|symbol.");
        }

        return (Named(key.Universe) is { } named ? [named] : universes).Select(universe => new JournalEntry(universe.Name, new PositionsClosed(key.Readings, origin)));
    }

    public IEnumerable<JournalEntry> Refuse(JsonFields? message, Origin origin)
    {
        var key = PositionKey.Of(origin.Key);
        if (Subject(message?.TextOrNull("book"), message?.TextOrNull("symbol"), key) is not var (book, given) || !BookNames.IsValid(book))
        {
            return [];
        }

        var symbol = AsSymbol(given);
        return Targets(Named(message?.TextOrNull("universe") ?? key.Universe), book, symbol)
            .Select(target => new JournalEntry(target.Universe.Name, new PositionRefused(book, symbol, target.Claims, origin)));
    }

    private static string? AsSymbol(string? text) => text is { Length: > 0 and <= LongestName } ? text : null;

    private static Func<IBarSchedule, (DateTime? Time, bool EndsDate)> When(JsonFields message, Origin origin)
    {
        if (message.Text("time") is not { } text)
        {
            return _ => default;
        }

        var bytes = Encoding.UTF8.GetBytes(text);
        if (!WireTime.TryRead(bytes, out var time, out var local) || local)
        {
            throw new FieldException("time", "a date such as 2024-06-10 is expected, or a time with its offset, such as 2024-06-10T14:30:00Z.", FeedFault.BadTime);
        }

        if ((time - origin.Time).TotalDays > MostDaysAhead)
        {
            throw new FieldException(
                "time", $"it is over {MostDaysAhead} days ahead of its record's, {Rfc3339.Of(origin.Time)}. Correct it, or send it later.", RejectReasons.Future);
        }

        return WireTime.IsDate(bytes) ? schedule => CloseOf(schedule, DateOnly.FromDateTime(time)) : _ => (time, false);
    }

    // Without sessions, a date runs on to the next midnight.
    private static (DateTime? Time, bool EndsDate) CloseOf(IBarSchedule schedule, DateOnly date) =>
        schedule.HasSessions ? (schedule.CloseOf(date), false) : (schedule.CloseOf(date.AddDays(1)), true);

    /// <summary>The key stands in for the fields that a message lacks. A "|" in it may also be part of a book's name.</summary>
    private PositionName? Subject(string? book, string? symbol, PositionKey key)
    {
        if (book is not null)
        {
            return new(book, symbol ?? (key.Stated?.Book == book ? key.Stated.Symbol : null));
        }

        if (key.Readings is [{ Symbol: null } whole, ..] && (byBook.Contains(whole.Book) || (symbol is not null && symbol != key.Stated?.Symbol)))
        {
            return new(whole.Book, symbol);
        }

        return key.Stated is { } stated ? new(stated.Book, symbol ?? stated.Symbol) : null;
    }

    private UniverseSettings? Named(string? name) => universes.Find(universe => universe.Name == name);

    /// <param name="symbol">Null when the message names none, which is too little to open a book for.</param>
    private List<Target> Targets(UniverseSettings? named, string book, string? symbol)
    {
        var owners = named is null ? byBook[book].ToList() : [named];
        if (owners.Count > 0)
        {
            return owners.ConvertAll(universe => new Target(universe, Claims: true));
        }

        if (symbol is null)
        {
            return universes.ConvertAll(universe => new Target(universe, Claims: false));
        }

        var isKnown = universes.Exists(universe => universe.Symbols.Contains(symbol));
        return universes.ConvertAll(universe => new Target(universe, Claims: !isKnown || universe.Symbols.Contains(symbol)));
    }

    private sealed record Target(UniverseSettings Universe, bool Claims);
}
