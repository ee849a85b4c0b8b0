using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <param name="Strays">By book and symbol, the positions of books that belong to other universes so far.</param>
internal sealed record BookTreeState(IReadOnlyList<BookState> Books, IReadOnlyDictionary<string, Dictionary<string, Change>> Strays)
{
    /// <summary>Those of which an action was rejected, with no good one since.</summary>
    public IReadOnlyList<string> DoubtedSymbols { get; init; } = [];

    public IReadOnlyList<Tombstone> Tombstones { get; init; } = [];

    public RowTableState? Rows { get; init; }

    /// <summary>By foreign symbol, the way to the rates that its trades were given, such as <c>*EURUSD/EURGBP</c>. Null if that is not known.</summary>
    public IReadOnlyDictionary<string, string>? Conversions { get; init; }

    public static Dictionary<string, string> ConversionsOf(UniverseSettings settings) => settings.Symbols
        .Where(symbol => settings.Of(symbol).Rates is [_, ..])
        .ToDictionary(symbol => symbol, symbol => string.Concat(settings.Of(symbol).Rates!.Select(step => $"{(step.Inverted ? '/' : '*')}{step.Symbol}")));

    /// <summary>
    /// What still holds for bars of another length. A new history may end after a split, so each position that holds from the start
    /// takes with it the time in whose shares it was given.
    /// </summary>
    public BookTreeState WithoutBars(IReadOnlyList<string> symbols, MarketState market)
    {
        var bases = symbols.Zip(market.Factors)
            .Where(each => market.HistoryEnd is null && each.Second.First > (each.Second.Detached ?? default))
            .ToDictionary(each => each.First, each => each.Second.Basis);

        LineState Pin(LineState line) => new(
            line.Symbol,
            [.. line.Changes.Select(change => change.At.Time == default ? change with { Counted = change.Counted ?? bases.GetValueOrDefault(line.Symbol) } : change)]);

        return this with { Books = [.. Books.Select(book => book with { Lines = [.. book.Lines.Select(Pin)] })] };
    }
}
