using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Ledger;

/// <summary>A number of original shares, and an amount of money that is restored on each bar.</summary>
internal readonly record struct Holding(double Shares, double Money)
{
    public static Holding operator +(Holding left, Holding right) => new(left.Shares + right.Shares, left.Money + right.Money);
}

/// <summary>What a book holds at one moment.</summary>
/// <param name="Symbols">Ascending.</param>
/// <param name="Unknown">The symbols that are not in the universe, or whose position is in doubt.</param>
internal sealed record Holdings(int[] Symbols, Holding[] Sizes, string[] Unknown)
{
    public static Holdings None { get; } = new([], [], []);

    /// <summary>Whether <see cref="Unknown"/> has a position that is held, and not only word of one that was rejected.</summary>
    public bool HoldsUnknown { get; init; } = Unknown.Length > 0;

    public bool IsEmpty => this is { Symbols: [], Unknown: [] };

    public static Holdings Sum(IReadOnlyList<Holdings> parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        var sizes = new Holding?[parts.Max(part => part.Symbols.LastOrDefault(-1)) + 1];
        foreach (var part in parts)
        {
            for (var i = 0; i < part.Symbols.Length; i++)
            {
                sizes[part.Symbols[i]] = (sizes[part.Symbols[i]] ?? default) + part.Sizes[i];
            }
        }

        int[] symbols = [.. Enumerable.Range(0, sizes.Length).Where(symbol => sizes[symbol] is not null)];
        return new(symbols, [.. symbols.Select(symbol => sizes[symbol]!.Value)], [.. parts.SelectMany(part => part.Unknown).Distinct().Order(StringComparer.Ordinal)])
        {
            HoldsUnknown = parts.Any(part => part.HoldsUnknown),
        };
    }

    /// <summary>Leaves out what has no price.</summary>
    public Exposures At(Valuation valuation)
    {
        var amounts = new double[Symbols.Length];
        var finite = true;
        for (var i = 0; i < amounts.Length; i++)
        {
            // No money buys an option that is worth nothing, or has expired.
            var marked = valuation[Symbols[i]];
            var buysNothing = Sizes[i].Money == 0 || marked.Appraisal?.Price == 0;
            amounts[i] = Sizes[i].Shares * marked.Size + (buysNothing ? 0 : Sizes[i].Money * (marked.Size / marked.Exposure));
            finite &= double.IsFinite(amounts[i]);
        }

        var all = new Exposures(Symbols, amounts);
        return finite ? all : all.Where(symbol => double.IsFinite(amounts[Array.BinarySearch(Symbols, symbol)]));
    }

    /// <summary>Without the symbols whose positions net to nothing.</summary>
    public Holdings WithoutFlat()
    {
        int[] kept = [.. Enumerable.Range(0, Symbols.Length).Where(i => Sizes[i] != default)];
        return this with { Symbols = [.. kept.Select(i => Symbols[i])], Sizes = [.. kept.Select(i => Sizes[i])] };
    }
}
