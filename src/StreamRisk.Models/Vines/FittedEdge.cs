using StreamRisk.Models.Copulas;

namespace StreamRisk.Models.Vines;

/// <summary>The copula chosen for an edge, and the window's scores given the other variable, for the next tree.</summary>
internal sealed record FittedEdge(
    PairSpec Copula, double LogLikelihood, float[] FirstGivenSecond, float[] SecondGivenFirst, Gas? Gas = null, double NextTheta = 0)
{
    /// <summary>Chooses by BIC. With <paramref name="gas"/>, a Gaussian or t copula competes with its correlation moving.</summary>
    /// <param name="keepWeak">Whether an edge that BIC would call independent is Gaussian instead.</param>
    public static FittedEdge Select(float[] first, float[] second, bool keepWeak, bool gas)
    {
        var ranked = PairFit.Candidates(Family.All, first, second).OrderBy(fit => Bic(fit.LogLikelihood, fit.Copula.Parameters.Length)).ToList();
        var isWeak = ranked[0].Copula.Family == Independence.Family.Name;
        var best = isWeak && keepWeak ? ranked.First(fit => fit.Copula.Family == Gaussian.Family.Name) : ranked[0];
        if (gas)
        {
            var moving = GasFit.From(ranked.First(CanMove).Copula, first, second);
            var movingBic = Bic(moving.LogLikelihood, moving.Copula.Parameters.Length + Gas.ExtraParameters);
            if (CanMove(best) || movingBic < Bic(best.LogLikelihood, best.Copula.Parameters.Length))
            {
                return moving;
            }
        }

        var copula = best.Copula.Create();
        var edge = new FittedEdge(best.Copula, best.LogLikelihood, new float[first.Length], new float[first.Length]);
        copula.H(Side.First, first, second, edge.FirstGivenSecond);
        copula.H(Side.Second, second, first, edge.SecondGivenFirst);
        return edge;

        double Bic(double logLikelihood, int parameters) => PairFit.Bic(logLikelihood, parameters, first.Length);
    }

    private static bool CanMove(PairFit fit) => fit.Copula.Family == Gaussian.Family.Name || fit.Copula.Family == StudentCopula.Family.Name;
}
