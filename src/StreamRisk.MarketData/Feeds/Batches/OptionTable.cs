using System.Buffers;
using System.Text;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>
/// Finds by its bytes the option that one partition's record names. It remembers a bounded number of names, and makes no string of
/// one that is plainly no option of these universes.
/// </summary>
internal sealed class OptionTable
{
    private const int MostNames = 50_000;
    private const int LongestName = 256;
    private const int ShortestOccSymbol = 16;

    private static readonly SearchValues<byte> Separators = SearchValues.Create("-_: "u8);

    private readonly QuoteNames[] universes;
    private readonly SymbolTable configured;
    private readonly Dictionary<string, QuotedOption?[]?>.AlternateLookup<ReadOnlySpan<char>> found =
        new Dictionary<string, QuotedOption?[]?>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly char[] letters = new char[LongestName];

    public OptionTable(IEnumerable<UniverseSettings> universes)
    {
        this.universes = [.. universes.Select(universe => new QuoteNames(universe))];
        configured = new(this.universes.SelectMany(names => names.Configured));
    }

    /// <summary>What it is to each universe, in their order. Null if it is an option of none.</summary>
    public QuotedOption?[]? Find(ReadOnlySpan<byte> name)
    {
        var isSpelledSo = name.ContainsAnyInRange((byte)'0', (byte)'9') && (name.Length >= ShortestOccSymbol || name.ContainsAny(Separators));
        if (!(isSpelledSo || (configured.Count > 0 && configured.IndexOf(name) >= 0)) || !Encoding.UTF8.TryGetChars(name, letters, out var length))
        {
            return null;
        }

        var text = letters.AsSpan(0, length);
        foreach (var universe in universes)
        {
            if (universe.MayBeOption(text))
            {
                return found.TryGetValue(text, out var options) ? options : Learn(text.ToString());
            }
        }

        return null;
    }

    private QuotedOption?[]? Learn(string name)
    {
        if (found.Dictionary.Count == MostNames)
        {
            found.Dictionary.Clear();
        }

        var options = Array.ConvertAll(universes, universe => universe.Find(name));
        return found.Dictionary[name] = Array.Exists(options, option => option is not null) ? options : null;
    }
}
