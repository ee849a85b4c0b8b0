namespace StreamRisk.MarketData.Files;

/// <summary>Numbers a file's symbols as they come, or as they were asked for.</summary>
internal sealed class SymbolIndex
{
    public const int Most = 100_000;

    private readonly Dictionary<string, int> indices = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> lookup;
    private readonly List<string> names = [];
    private readonly IReadOnlyList<string> asked;
    private readonly ILookup<string, string> spellings;

    /// <param name="asked">The only symbols to read. Empty: all.</param>
    /// <param name="known">Spellings to prefer.</param>
    public SymbolIndex(IReadOnlyList<string> asked, IReadOnlyList<string> known)
    {
        lookup = indices.GetAlternateLookup<ReadOnlySpan<char>>();
        spellings = known.ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        this.asked = asked;
        names.AddRange(asked);
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>All that the file has shown so far, read or not.</summary>
    public IReadOnlyCollection<string> Seen => indices.Keys;

    public bool TryFind(ReadOnlySpan<char> name, out int index) => lookup.TryGetValue(name, out index);

    /// <summary>−1 for a symbol that was not asked for.</summary>
    public int Add(string name)
    {
        var spelled = spellings[name].Contains(name) ? name : spellings[name].FirstOrDefault(name);
        if (asked.Count == 0)
        {
            if (!indices.TryGetValue(spelled, out var index))
            {
                index = indices[spelled] = names.Count;
                names.Add(spelled);
            }

            return indices[name] = index;
        }

        var place = asked.Index().Where(entry => entry.Item.Equals(name, StringComparison.OrdinalIgnoreCase))
            .OrderBy(entry => entry.Item != name).Select(entry => entry.Index).FirstOrDefault(-1);
        if (place >= 0)
        {
            names[place] = spelled;
        }

        return indices[name] = place;
    }
}
