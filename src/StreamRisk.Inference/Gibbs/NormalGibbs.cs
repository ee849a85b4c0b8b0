using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Posteriors;

namespace StreamRisk.Inference.Gibbs;

/// <summary>Gibbs sampling of the mean and the precision of independent normal data.</summary>
internal static class NormalGibbs
{
    private const int DefaultBurnIn = 100;

    public static bool IsConjugate(Parameter[] parameters) => parameters is [{ Prior: Prior.Gauss }, { Prior: Prior.Gamma }];

    public static GibbsEstimate Sample(double[] data, Parameter[] parameters, ChainSettings settings)
    {
        var (onMean, onPrecision) = ((Prior.Gauss)parameters[0].Prior, (Prior.Gamma)parameters[1].Prior);
        var (count, average, squares) = (data.Length, Moments.Mean(data), Moments.Variance(data) * (data.Length - 1));
        var (burnIn, thin, draws) = (settings.WarmUp ?? DefaultBurnIn, settings.Thin ?? 1, settings.EmptyDraws(2));
        var (gamma, priorPrecision) = (new GammaVariate(onPrecision.Shape + count / 2.0), 1 / (onMean.Sd * onMean.Sd));
        settings.ForEachChain(chain =>
        {
            var random = settings.RandomOf(chain);
            double mean = average + random.NextNormal(), precision = 0;
            for (var draw = 0; draw < settings.Draws; draw++)
            {
                for (var sweep = draw == 0 ? burnIn + thin : thin; sweep > 0; sweep--)
                {
                    precision = gamma.Draw(random, onPrecision.Rate + (squares + count * (average - mean) * (average - mean)) / 2);
                    var certainty = priorPrecision + count * precision;
                    mean = (priorPrecision * onMean.Mean + count * precision * average) / certainty + random.NextNormal() / Math.Sqrt(certainty);
                }

                (draws[0][chain * settings.Draws + draw], draws[1][chain * settings.Draws + draw]) = (mean, precision);
                settings.Kept(draw);
            }
        });
        return new(parameters, draws, burnIn, thin, new Dictionary<string, double>());
    }
}
