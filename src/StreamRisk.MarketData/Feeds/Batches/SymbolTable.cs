using System.Numerics;
using System.Text;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>Numbers the symbols in use, and finds one by its bytes without making a string. Safe to share between threads.</summary>
internal sealed class SymbolTable
{
    private readonly (byte[]? Name, int Index)[] slots;

    public SymbolTable(IEnumerable<string> symbols) : this([.. symbols.Distinct()], new Dictionary<string, string>())
    {
    }

    private SymbolTable(string[] names, IReadOnlyDictionary<string, string> aliases)
    {
        Names = names;
        slots = new (byte[]?, int)[BitOperations.RoundUpToPowerOf2((uint)(names.Length + aliases.Count + 1) * 4)];
        var renamed = aliases.Select(alias => (Array.IndexOf(names, alias.Value), alias.Key));
        foreach (var (index, name) in names.Index().Concat(renamed))
        {
            var bytes = Encoding.UTF8.GetBytes(name);
            slots[SlotOf(bytes)] = (bytes, index);
        }
    }

    public IReadOnlyList<string> Names { get; }

    public int Count => Names.Count;

    /// <summary>The same numbers, found by these other names as well.</summary>
    public SymbolTable With(IReadOnlyDictionary<string, string> aliases) => aliases.Count == 0 ? this : new([.. Names], aliases);

    /// <summary>−1 for a symbol that is not in use.</summary>
    public int IndexOf(ReadOnlySpan<byte> name) => slots[SlotOf(name)] is (not null, var index) ? index : -1;

    public int IndexOf(string name) => IndexOf(Encoding.UTF8.GetBytes(name));

    /// <summary>FNV-1a, which is the same in every process.</summary>
    public static uint Hash(ReadOnlySpan<byte> name)
    {
        var hash = 2166136261;
        foreach (var letter in name)
        {
            hash = (hash ^ letter) * 16777619;
        }

        return hash;
    }

    /// <summary>By linear probing.</summary>
    private int SlotOf(ReadOnlySpan<byte> name)
    {
        var hash = Hash(name);
        var slot = (int)(hash ^ (hash >> 15)) & (slots.Length - 1);
        while (slots[slot].Name is { } held && !name.SequenceEqual(held))
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }
}
