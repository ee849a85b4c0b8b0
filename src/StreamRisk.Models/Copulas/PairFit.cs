using System.Numerics.Tensors;

namespace StreamRisk.Models.Copulas;

/// <summary>A pair copula fitted by maximum likelihood to two rows of normal scores.</summary>
internal sealed record PairFit(PairSpec Copula, double LogLikelihood)
{
    /// <summary>Each family's fit, in each rotation that has the sign of the sample's dependence.</summary>
    public static IEnumerable<PairFit> Candidates(IEnumerable<Family> families, float[] first, float[] second)
    {
        int[] rotations = TensorPrimitives.Dot<float>(first, second) >= 0 ? [0, 180] : [90, 270];
        return from family in families
               from rotation in family.Rotates ? rotations : [0]
               let copula = new PairSpec(family.Name, rotation, family.Estimate(first, second, rotation))
               select new PairFit(copula, copula.Create().LogLikelihood(first, second));
    }

    public static double Bic(double logLikelihood, int parameters, int observations) => parameters * Math.Log(observations) - 2 * logLikelihood;
}
