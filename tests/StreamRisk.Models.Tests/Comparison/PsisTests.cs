using MathNet.Numerics.Distributions;
using StreamRisk.Inference.Comparison;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Comparison;

public class PsisTests
{
    // Unit-variance normal data with a flat prior on their mean: every predictive density has a closed form.
    private static readonly double[] Data = [.. Normal.Samples(new Rng(1), 0, 1).Take(120).Select((value, t) => t < 60 ? value : value + 1)];

    [Fact]
    public void Smoothed_weights_are_those_of_the_loo_package()
    {
        var expected = SharedSeries.Reference("mcmc-diagnostics.json")["psis"]!;
        var psis = Psis.Smooth([.. expected["log_ratios"]!.AsArray().GetValues<double>()]);
        Assert.Equal((double)expected["pareto_k"]!, psis.ParetoK, 1e-9);
        Assert.Equal((double)expected["n_eff"]!, 1 / psis.LogWeights.Sum(weight => Math.Exp(2 * weight)), 1e-6);
        Assert.All(
            expected["their_zero_based_indices"]!.AsArray().Zip(expected["largest_log_weights"]!.AsArray()),
            largest => Assert.Equal((double)largest.Second!, psis.LogWeights[(int)largest.First!], 1e-9));
    }

    [Fact]
    public void Equal_ratios_are_reliable() => Assert.Equal(0, Psis.Smooth(new double[200]).ParetoK);

    [Fact]
    public void One_ratio_that_dwarfs_the_rest_is_not() => Assert.True(Psis.Smooth([2000, .. new double[199]]).ParetoK > Psis.ReliableK);

    [Fact]
    public void Leave_one_out_matches_the_closed_form()
    {
        var (score, effective) = PredictiveScore.LeaveOneOut(LogLikelihoods(Data, Data), chains: 4);
        Assert.Equal(Data.Select((value, t) => Exact([.. Data[..t], .. Data[(t + 1)..]], value)).Sum(), score.Elpd, 0.15);
        Assert.InRange(effective, 0.7, 1.6);
    }

    [Fact]
    public void Leave_future_out_matches_the_closed_form_through_a_change_that_forces_refits()
    {
        var (score, fits) = PredictiveScore.LeaveFutureOut(count => LogLikelihoods(Data[..count], Data[count..]), first: 40, Data.Length);
        Assert.Equal(Enumerable.Range(40, 80).Sum(t => Exact(Data[..t], Data[t])), score.Elpd, 0.5);
        Assert.InRange(fits, 2, 10);
    }

    private static double Exact(double[] seen, double value) => Normal.PDFLn(seen.Average(), Math.Sqrt(1 + 1.0 / seen.Length), value);

    private static IEnumerable<double[]> LogLikelihoods(double[] seen, double[] scored)
    {
        double[] means = [.. Normal.Samples(new Rng((ulong)seen.Length), seen.Average(), 1 / Math.Sqrt(seen.Length)).Take(4000)];
        return scored.Select(value => Array.ConvertAll(means, mean => Normal.PDFLn(mean, 1, value)));
    }
}
