using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;

namespace StreamRisk.Monitor.Stages;

/// <summary>
/// Reads a position, and finds its universes: the one that it names, else those whose configuration has its book, else
/// all. Of all, those that hold the symbol get the book, and the others note that it would be incomplete with them.
/// </summary>
internal sealed class PositionMessages(MonitorSettings settings)
{
    private const int LongestName = 200;
    private const int DeepestBook = 12;

    private readonly List<UniverseSettings> universes = [.. settings.Universes.Select(universe => universe.Settings)];
    private readonly ILookup<string, UniverseSettings> byBook =
        (from universe in settings.Universes from book in universe.Settings.Books select (book.Name, universe.Settings)).ToLookup(pair => pair.Name, pair => pair.Settings);

    public IReadOnlyList<(string Universe, JournalEvent Entry)> Read(JsonFields message, Origin origin)
    {
        var book = message.Text("book") ?? origin.Key ?? throw new FieldException("book", "it is missing, and the record has no key.");
        if (book.Length > LongestName || book.Split('/') is var path && (path.Length > DeepestBook || path.Any(string.IsNullOrWhiteSpace)))
        {
            throw new FieldException("book", $"a name has at most {LongestName} characters in {DeepestBook} parts, with no empty part around a \"/\".");
        }

        var symbol = message.Text("symbol") is { Length: > 0 and <= LongestName } text
            ? text
            : throw new FieldException("symbol", $"1 to {LongestName} characters are expected.");
        var quantity = message.Number("quantity") ?? throw new FieldException("quantity", "it is missing. Send 0 to close a position.");
        var owners = message.Text("universe") is { } name
            ? [universes.Find(universe => universe.Name == name) ?? throw new FieldException("universe", "there is none of that name.", "unknown-universe")]
            : byBook[book].ToList();
        var holders = universes.FindAll(universe => universe.Symbols.Contains(symbol));
        bool Claims(UniverseSettings universe) => owners.Count > 0 || holders.Count == 0 || holders.Exists(holder => holder.Name == universe.Name);
        var targets = owners.Count > 0 ? owners : universes;
        return targets.ConvertAll(universe => (universe.Name, (JournalEvent)new PositionSet(book, symbol, quantity, Claims(universe), origin)));
    }
}
