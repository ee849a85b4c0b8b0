using System.Numerics.Tensors;
using StreamRisk.Contracts;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>The P&amp;L of one unit of an option's or a bond's size in each scenario of a test. Null if a move that matters to it is unknown.</summary>
internal delegate double[]? DerivedGrowth(Valuation valuation, int symbol);

/// <summary>A stress test made ready for any book: by symbol, the P&amp;L of one unit of size in each of its scenarios.</summary>
/// <param name="Growth">A null row for a symbol of which the model can say nothing.</param>
internal sealed record StressScenarios(StressTest Test, double[]?[] Growth, DerivedGrowth Derived)
{
    /// <summary>Why it could not be made ready.</summary>
    public string? Failure { get; init; }

    /// <summary>Why a result is unknown, if that is not for want of data.</summary>
    public string? FailureOf(StressResult result, Exposures exposures) =>
        result.Pnl is not null || exposures.Symbols is [] ? null
        : Failure is not null ? $"The stress test {Test.Name} failed: {Failure}"
        : exposures.Symbols.All(symbol => symbol < Growth.Length && Growth[symbol] is not null) ? $"The stress test {Test.Name} overflows."
        : null;

    /// <param name="leftOut">The book's symbols that cannot be valued. Null if there is none.</param>
    public StressResult Apply(Exposures exposures, Valuation valuation, IReadOnlyList<string>? leftOut)
    {
        var unknown = new StressResult(Test.Name, Test.Conditional, null) { Incomplete = leftOut is not null, MissingSymbols = leftOut };
        var pnl = exposures.Symbols is [] && leftOut is null ? new double[1] : null;
        foreach (var (symbol, size) in exposures.Symbols.Zip(exposures.Amounts))
        {
            if ((symbol < Growth.Length ? Growth[symbol] : Derived(valuation, symbol)) is not { } growth)
            {
                return unknown;
            }

            pnl ??= new double[growth.Length];
            TensorPrimitives.MultiplyAdd(growth, size, pnl, pnl);
        }

        if (pnl is null)
        {
            return unknown;
        }

        Array.Sort(pnl);
        var mean = pnl.Average();
        return double.IsFinite(mean) ? unknown with { Pnl = mean, PnlRange = Test.Conditional ? [pnl[pnl.Length / 20], pnl[^(pnl.Length / 20 + 1)]] : null } : unknown;
    }
}
