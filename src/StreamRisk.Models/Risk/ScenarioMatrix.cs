using System.Numerics.Tensors;

namespace StreamRisk.Models.Risk;

/// <summary>Equally likely joint moves over one horizon, each in its symbol's unit: a row for each symbol, a column for each scenario.</summary>
internal sealed class ScenarioMatrix(int symbols, int count)
{
    private readonly bool[] covered = new bool[symbols];

    public int Symbols => symbols;

    public int Count => count;

    /// <summary>For the model that fills the matrix.</summary>
    public float[][] Rows { get; } = [.. Enumerable.Range(0, symbols).Select(_ => new float[count])];

    /// <summary>Null for a symbol whose model has no posterior.</summary>
    public DrawSpread?[] Spreads { get; } = new DrawSpread?[symbols];

    /// <summary>False while there are too few returns of the symbol. Its row is then zero.</summary>
    public bool Covers(int symbol) => covered[symbol];

    public ReadOnlySpan<float> Row(int symbol) => Rows[symbol];

    public double Volatility(int symbol) => TensorPrimitives.StdDev(Row(symbol));

    /// <summary>Marks a row as filled.</summary>
    public void Cover(int symbol, DrawSpread? spread = null) => (covered[symbol], Spreads[symbol]) = (true, spread);

    public void Clear(int symbol)
    {
        Array.Clear(Rows[symbol]);
        (covered[symbol], Spreads[symbol]) = (false, null);
    }
}
