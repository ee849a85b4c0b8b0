namespace StreamRisk.Engine.Settings;

/// <summary>Carries saved state from the symbols that a universe had to those that it has now.</summary>
internal sealed class SymbolMap
{
    private readonly int[] places;
    private readonly int count;

    public SymbolMap(IReadOnlyList<string> before, IReadOnlyList<string> now)
    {
        var index = Index(now);
        (places, count) = ([.. before.Select(symbol => index.GetValueOrDefault(symbol, -1))], now.Count);
    }

    /// <summary>The new index of a symbol, or −1 if it was removed.</summary>
    public int this[int before] => places[before];

    public static Dictionary<string, int> Index(IReadOnlyList<string> symbols) => symbols.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    public bool Keeps(int before) => places[before] >= 0;

    public T[] Move<T>(IReadOnlyList<T>? saved, T fresh) => Move(saved ?? [], kept => kept, () => fresh);

    /// <summary>One value for each of today's symbols: a copy of the saved one, or a fresh one.</summary>
    public T[] Move<T>(IReadOnlyList<T> saved, Func<T, T> copy, Func<T> fresh)
    {
        var moved = Enumerable.Range(0, count).Select(_ => fresh()).ToArray();
        foreach (var before in Enumerable.Range(0, saved.Count).Where(Keeps))
        {
            moved[places[before]] = copy(saved[before]);
        }

        return moved;
    }
}
