using StreamRisk.Engine.Ledger;

namespace StreamRisk.Engine.Books;

/// <param name="Configured">The positions that the configuration gave when this was saved. Null for a book that it did not name.</param>
internal sealed record BookState(string Name, IReadOnlyList<LineState> Lines, IReadOnlyDictionary<string, double>? Configured)
{
    public bool Rebalanced { get; init; }

    public bool FromTopic { get; init; }

    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    public Moment LastChecked { get; init; }

    public CarriedPnl? Carried { get; init; }

    /// <summary>With only what the positions topic gave it.</summary>
    public BookState WithoutConfigured() => this with
    {
        Lines = [.. Lines.Select(line => new LineState(line.Symbol, [.. line.Changes.Where(change => !change.Configured)])).Where(line => line.Changes.Count > 0)],
        Configured = null,
    };
}
