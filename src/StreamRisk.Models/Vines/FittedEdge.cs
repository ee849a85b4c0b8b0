using StreamRisk.Models.Copulas;

namespace StreamRisk.Models.Vines;

/// <summary>The copula chosen for an edge, and the window's scores given the other variable, for the next tree.</summary>
internal sealed record FittedEdge(
    PairSpec Copula, double LogLikelihood, float[] FirstGivenSecond, float[] SecondGivenFirst, Gas? Gas = null, double NextTheta = 0)
{
    private const int FewestSharedBars = 100;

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

        return Static(best, first, second);

        double Bic(double logLikelihood, int parameters) => PairFit.Bic(logLikelihood, parameters, first.Length);
    }

    /// <summary>
    /// As <see cref="Select"/>, but on the bars that were <paramref name="observed"/> alone, where they are enough. The others were
    /// filled in with a Gaussian dependence that never moves, and would thin the tails and hide the moves.
    /// </summary>
    public static FittedEdge SelectOn(int[] observed, float[] first, float[] second, bool keepWeak, bool gas)
    {
        if (observed.Length == first.Length || observed.Length < FewestSharedBars)
        {
            return Select(first, second, keepWeak, gas);
        }

        float[] Ranked(float[] row) => Scores.OfRanks(Array.ConvertAll(observed, bar => row[bar]));
        var fit = Select(Ranked(first), Ranked(second), keepWeak, gas);
        var whole = Static(new(fit.Copula, fit.LogLikelihood), first, second);
        foreach (var (index, bar) in observed.Index())
        {
            whole.FirstGivenSecond[bar] = fit.FirstGivenSecond[index];
            whole.SecondGivenFirst[bar] = fit.SecondGivenFirst[index];
        }

        return whole with { Gas = fit.Gas, NextTheta = fit.NextTheta };
    }

    private static FittedEdge Static(PairFit fit, float[] first, float[] second)
    {
        var copula = fit.Copula.Create();
        var edge = new FittedEdge(fit.Copula, fit.LogLikelihood, new float[first.Length], new float[first.Length]);
        copula.H(Side.First, first, second, edge.FirstGivenSecond);
        copula.H(Side.Second, second, first, edge.SecondGivenFirst);
        return edge;
    }

    private static bool CanMove(PairFit fit) => fit.Copula.Family == Gaussian.Family.Name || fit.Copula.Family == StudentCopula.Family.Name;
}
