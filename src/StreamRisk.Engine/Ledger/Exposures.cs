using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Ledger;

/// <summary>Positions by their <see cref="Pricer.Size"/>, which for a price that moves by returns is money.</summary>
internal sealed record Exposures(int[] Symbols, double[] Amounts)
{
    public static Exposures None { get; } = new([], []);

    public Exposures Where(Func<int, bool> keeps)
    {
        if (Symbols.All(keeps))
        {
            return this;
        }

        int[] kept = [.. Enumerable.Range(0, Symbols.Length).Where(i => keeps(Symbols[i]))];
        return new([.. kept.Select(i => Symbols[i])], [.. kept.Select(i => Amounts[i])]);
    }

    /// <summary>What they are worth. A future has exposure and no value.</summary>
    public double ValueAt(Valuation valuation)
    {
        double value = 0;
        for (var i = 0; i < Symbols.Length; i++)
        {
            value += Amounts[i] * (valuation[Symbols[i]].Value / valuation[Symbols[i]].Size);
        }

        return value;
    }

    public bool SameAs(Exposures other) => Symbols.AsSpan().SequenceEqual(other.Symbols) && Amounts.AsSpan().SequenceEqual(other.Amounts);

    /// <summary>Null if one of the symbols was removed.</summary>
    public Exposures? Move(SymbolMap map) => Symbols.All(map.Keeps) ? this with { Symbols = [.. Symbols.Select(symbol => map[symbol])] } : null;
}
