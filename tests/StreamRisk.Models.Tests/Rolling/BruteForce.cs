using MathNet.Numerics.Statistics;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Tests.Rolling;

/// <summary>Credible intervals the slow way: all the scenarios are simulated again under each posterior draw.</summary>
internal static class BruteForce
{
    /// <summary>
    /// The widths of the intervals of <paramref name="product"/> over those from <paramref name="desk"/>'s scenarios,
    /// by book, for VaR and ES at each confidence in turn.
    /// </summary>
    public static double[][] WidthRatios(Desk desk, IReadOnlyList<double[]> books, Desk product)
    {
        var state = desk.Model.Save();
        var byDraw = Enumerable.Range(0, state.Copula.Marginals[0]!.Posterior.Draws).Select(draw =>
        {
            var copula = state.Copula with { Marginals = Array.ConvertAll(state.Copula.Marginals, marginal => Only(marginal!, draw)) };
            var certain = new Desk(state.Spec, state.Symbols, state with { Copula = copula }, desk.IsLinear).Forecast();
            return books.Select(certain.Risk).ToArray();
        }).ToArray();

        double Ratio((double Low, double High)? interval, Func<TailRisk[][], double> figure) =>
            (interval!.Value.High - interval.Value.Low)
            / (byDraw.Select(figure).QuantileCustom(0.975, QuantileDefinition.R7) - byDraw.Select(figure).QuantileCustom(0.025, QuantileDefinition.R7));

        product.Forecast();
        return [.. books.Select((weights, book) => product.Revaluation.Measure(product.AllLegs, weights).Tails
            .SelectMany((tail, level) => (double[])[Ratio(tail.VarInterval, draw => draw[book][level].Var), Ratio(tail.EsInterval, draw => draw[book][level].Es)])
            .ToArray())];
    }

    private static MarginalState? Only(MarginalState marginal, int draw)
    {
        var points = marginal.Posterior.Points.Chunk(marginal.Posterior.Points.Length / (marginal.Posterior.Draws + 1)).ToArray();
        return marginal with
        {
            Posterior = marginal.Posterior with { Draws = 1, Points = [.. points[draw], .. points[^1]] },
            Variances = [marginal.Variances[draw], marginal.Variances[^1]],
            LogScores = [0],
        };
    }
}
