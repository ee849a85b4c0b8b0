using System.Numerics.Tensors;
using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>A stress test made ready for any book: by symbol, the P&amp;L of one unit of money in each of its scenarios.</summary>
/// <param name="Growth">A null row for a symbol of which the model can say nothing.</param>
internal sealed record StressScenarios(StressTest Test, double[]?[] Growth)
{
    public StressResult Apply(Exposures exposures)
    {
        if (exposures.Symbols.Any(symbol => Growth[symbol] is null))
        {
            return new(Test.Name, Test.Conditional, null);
        }

        var pnl = new double[exposures.Symbols.Length == 0 ? 1 : Growth[exposures.Symbols[0]]!.Length];
        for (var i = 0; i < exposures.Symbols.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(Growth[exposures.Symbols[i]], exposures.Amounts[i], pnl, pnl);
        }

        Array.Sort(pnl);
        return new(Test.Name, Test.Conditional, pnl.Average()) { PnlRange = Test.Conditional ? [pnl[pnl.Length / 20], pnl[^(pnl.Length / 20 + 1)]] : null };
    }
}
