using System.Runtime.CompilerServices;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Inference.Hamiltonian;

/// <summary>Counts are over the iterations after warm-up.</summary>
internal sealed record NutsEstimate(Parameter[] Parameters, double[][] Draws, Tuning Tuning, int WarmUp, int Divergences, int DepthLimitHits, double MeanSteps)
    : Estimate(Parameters, Draws);

/// <summary>
/// Runs the chains of NUTS. They meet between the windows of warm-up and pool what they have seen into one metric and one step,
/// so a short warm-up is enough; after it they are independent.
/// </summary>
internal sealed class Nuts
{
    public const int DefaultWarmUp = 150;
    private const double ModeWeight = 15, WarmWeight = 100;
    private readonly ChainSettings settings;
    private readonly Parameter[] parameters;
    private readonly NutsChain[] chains;
    private Tuning tuning;

    private Nuts(Parameter[] parameters, Func<IObjective> likelihood, ChainSettings settings, Tuning? warm)
    {
        (this.parameters, this.settings, chains) = (parameters, settings, new NutsChain[settings.Chains]);
        tuning = warm ?? Tuning.AtMode(new(parameters, likelihood()));
        var metric = new Metric(tuning);
        for (var chain = 0; chain < chains.Length; chain++)
        {
            chains[chain] = new(new Posterior(parameters, likelihood()), parameters.Length, settings.RandomOf(chain));
            chains[chain].Start(metric);
        }
    }

    /// <param name="likelihood">Makes the log likelihood, over the parameters' own ranges, once for each chain.</param>
    public static NutsEstimate Sample(Parameter[] parameters, Func<IObjective> likelihood, ChainSettings settings, Tuning? warm = null)
    {
        var (nuts, warmUp) = (new Nuts(parameters, likelihood, settings, warm), settings.WarmUp ?? DefaultWarmUp);
        var weight = warm is null ? ModeWeight : WarmWeight;
        nuts.Learn(nuts.Tune(warmUp / 4), weight);
        nuts.Learn(nuts.Tune(warmUp * 2 / 5), weight + settings.Chains * warmUp / 10);
        nuts.Tune(warmUp - warmUp / 4 - warmUp * 2 / 5);
        return nuts.Keep(warmUp);
    }

    private void Learn(double[][] draws, double weight)
    {
        tuning = tuning.Learn(draws, weight);
        var metric = new Metric(tuning);
        foreach (var chain in chains)
        {
            chain.Use(metric);
        }
    }

    private double[][] Tune(int iterations)
    {
        var draws = (settings with { Draws = iterations }).EmptyDraws(parameters.Length);
        var logSteps = new double[chains.Length];
        settings.ForEachChain(chain => logSteps[chain] = TuneChain(chain, iterations, draws));
        var mean = 0.0;
        foreach (var logStep in logSteps)
        {
            mean += logStep / chains.Length;
        }

        tuning = tuning with { StepSize = Math.Exp(mean) };
        return draws;
    }

    /// <summary>Robbins–Monro on the log of the step. Gives its mean over the later half of the window.</summary>
    private double TuneChain(int chain, int iterations, double[][] draws)
    {
        var (logStep, settled) = (Math.Log(tuning.StepSize), 0.0);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            logStep += (chains[chain].Move(Math.Exp(logStep)).Acceptance - settings.TargetAcceptance) * 1.5 / Math.Sqrt(iteration + 4);
            settled += iteration >= iterations / 2 ? logStep : 0;
            for (var i = 0; i < draws.Length; i++)
            {
                draws[i][chain * iterations + iteration] = chains[chain][i];
            }
        }

        return iterations == 0 ? logStep : settled / (iterations - iterations / 2);
    }

    private NutsEstimate Keep(int warmUp)
    {
        var (free, draws) = (settings.EmptyDraws(parameters.Length), settings.EmptyDraws(parameters.Length));
        var tallies = new Tally[chains.Length];
        settings.ForEachChain(chain => tallies[chain] = KeepChain(chain, free, draws));
        var total = default(Tally);
        foreach (var tally in tallies)
        {
            total = new(total.Divergences + tally.Divergences, total.DepthLimitHits + tally.DepthLimitHits, total.Steps + tally.Steps);
        }

        var iterations = (double)chains.Length * settings.Draws * (settings.Thin ?? 1);
        return new(parameters, draws, tuning.Learn(free, ModeWeight), warmUp, total.Divergences, total.DepthLimitHits, total.Steps / iterations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tally KeepChain(int chain, double[][] free, double[][] draws)
    {
        var (divergences, depthLimitHits, steps) = (0, 0, 0L);
        for (var draw = 0; draw < settings.Draws; draw++)
        {
            for (var skip = settings.Thin ?? 1; skip > 0; skip--)
            {
                var move = chains[chain].Move(tuning.StepSize);
                divergences += move.End == TrajectoryEnd.Divergence ? 1 : 0;
                depthLimitHits += move.End == TrajectoryEnd.Open ? 1 : 0;
                steps += move.Steps;
            }

            for (var i = 0; i < parameters.Length; i++)
            {
                var position = free[i][chain * settings.Draws + draw] = chains[chain][i];
                draws[i][chain * settings.Draws + draw] = parameters[i].Constrain(position, out _, out _);
            }

            settings.Kept(draw);
        }

        return new(divergences, depthLimitHits, steps);
    }

    private readonly record struct Tally(int Divergences, int DepthLimitHits, long Steps);
}
