using StreamRisk.Models.Seasonality;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>Log returns, bar by bar, of which the first <paramref name="Train"/> are not scored. NaN is a missing one.</summary>
internal sealed record Market(string Name, IReadOnlyList<string> Symbols, double[][] Returns, BarSlot[] Slots, int Train)
{
    public int Observations(int symbol) => Returns.Count(bar => !double.IsNaN(bar[symbol]));

    public Market Only(string name, int[] symbols) => this with
    {
        Name = name,
        Symbols = Array.ConvertAll(symbols, symbol => Symbols[symbol]),
        Returns = Array.ConvertAll(Returns, bar => Array.ConvertAll(symbols, symbol => bar[symbol])),
    };

    /// <summary>Each symbol's returns in the <see cref="Train"/> bars before one.</summary>
    public double[][] WindowBefore(int bar) => [.. Symbols.Select((_, symbol) => Array.ConvertAll(Returns[(bar - Train)..bar], row => row[symbol]))];
}
