using System.Numerics.Tensors;

namespace StreamRisk.Models.Risk;

/// <summary>The scenarios behind the VaR and the ES at the highest confidence, worst first. Each figure is the weighted sum of their losses.</summary>
internal sealed record TailScenarios(int[] Scenarios, float[] VarWeights, float[] EsWeights)
{
    /// <param name="row">Of all the scenarios.</param>
    public (double AtVar, double BeyondVar) MeansOver(ReadOnlySpan<float> row)
    {
        Span<float> ranked = Scenarios.Length <= 4096 ? stackalloc float[Scenarios.Length] : new float[Scenarios.Length];
        for (var rank = 0; rank < ranked.Length; rank++)
        {
            ranked[rank] = row[Scenarios[rank]];
        }

        return Means(ranked);
    }

    /// <param name="ranked">Of these scenarios, in their order.</param>
    public (double AtVar, double BeyondVar) Means(ReadOnlySpan<float> ranked) => (TensorPrimitives.Dot(VarWeights, ranked), TensorPrimitives.Dot(EsWeights, ranked));
}
