using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <summary>Amounts of the universe's currency in symbols.</summary>
internal sealed record Exposures(int[] Symbols, double[] Amounts)
{
    public static Exposures None { get; } = new([], []);

    public static double Growth(double logReturn, bool linear) => linear ? logReturn : Math.Exp(logReturn) - 1;

    /// <param name="growth">By symbol, the P&amp;L of one unit of money.</param>
    public double Pnl(ReadOnlySpan<double> growth)
    {
        double pnl = 0;
        for (var i = 0; i < Symbols.Length; i++)
        {
            pnl += Amounts[i] * growth[Symbols[i]];
        }

        return pnl;
    }

    public IEnumerable<Contributor> Losses(double[] growth, IReadOnlyList<string> names) =>
        Symbols.Select((symbol, i) => new Contributor(names[symbol], -Amounts[i] * growth[symbol]));

    public Exposures Where(Func<int, bool> keeps)
    {
        if (Symbols.All(keeps))
        {
            return this;
        }

        int[] kept = [.. Enumerable.Range(0, Symbols.Length).Where(i => keeps(Symbols[i]))];
        return new([.. kept.Select(i => Symbols[i])], [.. kept.Select(i => Amounts[i])]);
    }

    public bool SameAs(Exposures other) => Symbols.AsSpan().SequenceEqual(other.Symbols) && Amounts.AsSpan().SequenceEqual(other.Amounts);

    /// <summary>Null if one of the symbols was removed.</summary>
    public Exposures? Move(SymbolMap map) => Symbols.All(map.Keeps) ? this with { Symbols = [.. Symbols.Select(symbol => map[symbol])] } : null;
}
