using System.Numerics.Tensors;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Tests.Risk;

internal static class PlainLegs
{
    /// <summary>Each factor as one leg, whose log return is a multiple of the factor's.</summary>
    public static Revaluation Loading(this Revaluation revaluation, ScenarioMatrix matrix, bool linear = true, double multiple = 1)
    {
        revaluation.Load(matrix.Count, (leg, pnl) =>
        {
            TensorPrimitives.Multiply(matrix.Row(leg), (float)multiple, pnl);
            if (!linear)
            {
                RowKernels.ExpM1(pnl);
            }

            return new(matrix.Covers(leg), matrix.Spreads[leg] is { } spread ? new LegSpread(spread, multiple, linear) : null);
        });
        return revaluation;
    }
}
