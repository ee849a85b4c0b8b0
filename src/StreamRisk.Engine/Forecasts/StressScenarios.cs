using System.Numerics.Tensors;
using StreamRisk.Contracts;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>A stress test made ready for any book: by symbol, the P&amp;L of one unit of size in each of its scenarios.</summary>
/// <param name="Growth">A null row for a symbol of which the model can say nothing.</param>
internal sealed record StressScenarios(StressTest Test, double[]?[] Growth)
{
    /// <summary>Why it could not be made ready.</summary>
    public string? Failure { get; init; }

    /// <summary>Why a result is unknown, if that is not for want of data.</summary>
    public string? FailureOf(StressResult result, Exposures exposures) =>
        result.Pnl is not null || exposures.Symbols is [] ? null
        : Failure is not null ? $"The stress test {Test.Name} failed: {Failure}"
        : exposures.Symbols.All(symbol => Growth[symbol] is not null) ? $"The stress test {Test.Name} overflows."
        : null;

    /// <param name="leftOut">The book's symbols that cannot be valued. Null if there is none.</param>
    public StressResult Apply(Exposures exposures, IReadOnlyList<string>? leftOut)
    {
        var unknown = new StressResult(Test.Name, Test.Conditional, null) { Incomplete = leftOut is not null, MissingSymbols = leftOut };
        if (exposures.Symbols.Any(symbol => Growth[symbol] is null) || (exposures.Symbols is [] && leftOut is not null))
        {
            return unknown;
        }

        var pnl = new double[exposures.Symbols.Length == 0 ? 1 : Growth[exposures.Symbols[0]]!.Length];
        for (var i = 0; i < exposures.Symbols.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(Growth[exposures.Symbols[i]], exposures.Amounts[i], pnl, pnl);
        }

        Array.Sort(pnl);
        var mean = pnl.Average();
        return double.IsFinite(mean) ? unknown with { Pnl = mean, PnlRange = Test.Conditional ? [pnl[pnl.Length / 20], pnl[^(pnl.Length / 20 + 1)]] : null } : unknown;
    }
}
