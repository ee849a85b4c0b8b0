namespace StreamRisk.Engine.Books;

/// <summary>A number of units, and an amount of money that is restored on each bar.</summary>
internal readonly record struct Holding(double Quantity, double Money);

/// <summary>All that a book holds, its children's positions included.</summary>
/// <param name="Unknown">The symbols that are not in the universe.</param>
internal sealed record Holdings(int[] Symbols, Holding[] Sizes, string[] Unknown)
{
    public static Holdings Of(IEnumerable<(string Symbol, Holding Size)> positions, IReadOnlyDictionary<string, int> universe)
    {
        var (known, unknown) = (new SortedDictionary<int, Holding>(), new SortedSet<string>(StringComparer.Ordinal));
        foreach (var (symbol, size) in positions)
        {
            if (universe.TryGetValue(symbol, out var index))
            {
                var sum = known.GetValueOrDefault(index);
                known[index] = new(sum.Quantity + size.Quantity, sum.Money + size.Money);
            }
            else
            {
                unknown.Add(symbol);
            }
        }

        return new([.. known.Keys], [.. known.Values], [.. unknown]);
    }

    /// <summary>Leaves out the symbols that have no price.</summary>
    public Exposures At(double[] unitValues)
    {
        var amounts = new double[Symbols.Length];
        for (var i = 0; i < amounts.Length; i++)
        {
            amounts[i] = Sizes[i].Quantity * unitValues[Symbols[i]] + Sizes[i].Money;
        }

        return new Exposures(Symbols, amounts).Where(symbol => !double.IsNaN(unitValues[symbol]));
    }
}
