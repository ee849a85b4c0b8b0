using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Volatility;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Marginals;

/// <summary>
/// One symbol's live model: posterior draws, each with its own variance, that move on with every bar.
/// Scenario s of n takes draw s × Draws / n. Consecutive Sobol points are balanced, so each draw meets an even spread of shocks.
/// Probability transforms and <see cref="Volatility"/> come from the central model, at the posterior medians.
/// A <see cref="VolatilityAnchor"/>, if there is one, scales the volatility of all of them alike.
/// </summary>
internal sealed class Marginal
{
    public const int MinimumReturns = ReturnSeries.MinimumReturns;

    // Keeps the normal score of a probability transform finite.
    private const double SmallestTail = 1e-12;

    // The draws no longer explain the data when weighting them by it leaves this share of them effective.
    private const double SmallestEffectiveShare = 0.1;

    private readonly Process[] processes;
    private readonly Gjr[] recursions;
    private readonly ShockTable[] tables;
    private readonly double[] variances, logScores;
    private readonly Standardiser units;
    private long seen;
    private ScaleDrift drift;
    private VolatilityAnchor? anchor;

    private Marginal(MarginalState state)
    {
        (Posterior, units, seen, drift) = (state.Posterior, state.Posterior.Units, state.Seen, state.Drift);
        BarsSinceFit = state.SinceFit;
        anchor = state.Anchor;
        (variances, logScores) = ([.. state.Variances], [.. state.LogScores]);
        var model = SeriesModel.Named(Posterior.Model) ?? throw new ArgumentException($"No model is named {Posterior.Model}.", nameof(state));
        processes = [.. Posterior.Points.Chunk(Posterior.Points.Length / (Draws + 1))
            .Select(point => model.At(Array.ConvertAll(point, value => (double)value)))];
        recursions = Array.ConvertAll(processes, process => process.Gjr);
        tables = Array.ConvertAll(processes[..Draws], process => new ShockTable(process.Shock));
    }

    public MarginalPosterior Posterior { get; }

    /// <summary>The bars after the window on which it was fitted.</summary>
    public long BarsSinceFit { get; private set; }

    public int Draws => Posterior.Draws;

    /// <summary>Of the next move.</summary>
    public double Mean => units.Mean;

    /// <summary>The standard deviation of the next move.</summary>
    public double Volatility => VolatilityOf(Draws);

    /// <summary>From 0, where a rise adds as much to the variance as a fall, to 1, where it adds nothing.</summary>
    public double Asymmetry => Central.Gjr is { Gamma: > 0 } gjr ? gjr.Gamma / (2 * gjr.Alpha + gjr.Gamma) : 0;

    /// <summary>Whether the returns since the fit call for a new one.</summary>
    public bool NoLongerExplains => drift.IsEvident() || EffectiveDraws() < SmallestEffectiveShare * Draws;

    private Process Central => processes[Draws];

    private double AnchorScale => anchor?.Scale(variances[Draws]) ?? 1;

    /// <summary>NaN marks a missing return. Of <paramref name="previous"/>, only what never changes is read.</summary>
    public static MarginalFit Fit(ReadOnlySpan<double> returns, ModelSpec spec, Marginal? previous, ulong seed) =>
        MarginalFitter.Fit(returns, spec, previous?.Posterior, seed);

    public static Marginal Restore(MarginalState state) => new(state);

    /// <summary>The model at the end of the window on which it was fitted, with the window's transforms.</summary>
    public static (Marginal Marginal, double[] Uniforms) After(MarginalPosterior posterior, double[] standardised)
    {
        var first = Array.FindIndex(standardised, double.IsFinite);
        var marginal = new Marginal(new(posterior, [.. Enumerable.Repeat(1.0, posterior.Draws + 1)], new double[posterior.Draws], first, default));
        foreach (var value in standardised.AsSpan(first))
        {
            marginal.Move(value);
        }

        double[] residuals = [.. standardised.AsSpan(0, first), .. marginal.Central.Residuals(standardised.AsSpan(first))];
        return (marginal, Array.ConvertAll(residuals, marginal.UniformOf));
    }

    public MarginalState Save() => new(Posterior, [.. variances], [.. logScores], seen, drift, BarsSinceFit, anchor);

    /// <summary>A copy with a <see cref="VolatilityAnchor"/>, for a model that stands at the end of the returns to which it was fitted.</summary>
    public Marginal Anchored(double[] returns)
    {
        var values = Standardised(returns);
        return new(Save() with { Anchor = values.Aggregate(VolatilityAnchor.Fit(Central, values), (before, value) => before.Next(value)) });
    }

    /// <summary>Goes back to a state that this fit has saved.</summary>
    public void Rewind(MarginalState saved)
    {
        saved.Variances.CopyTo(variances, 0);
        saved.LogScores.CopyTo(logScores, 0);
        seen = saved.Seen;
        drift = saved.Drift;
        anchor = saved.Anchor;
        BarsSinceFit = saved.SinceFit;
    }

    /// <summary>The probability, under the present forecast, of a lower return.</summary>
    public double Transform(double move) => UniformOf(Standardise(move) / Math.Sqrt(variances[Draws]) / AnchorScale);

    public double ReturnAt(double uniform) => Mean + Volatility * Central.Shock.Quantile(uniform);

    /// <summary>Scores the forecast on a return, and only then moves past it. Gives the return's <see cref="Transform"/>.</summary>
    public double Advance(double move)
    {
        var (value, uniform) = (Standardise(move), Transform(move));
        if (!double.IsNaN(value))
        {
            drift = drift.Next(Normal.Quantile(uniform));
            for (var draw = 0; draw < Draws; draw++)
            {
                logScores[draw] += processes[draw].LogPdf(value, variances[draw]);
            }
        }

        Move(value);
        BarsSinceFit++;
        return uniform;
    }

    /// <summary>Keeps the fit, and finds all that moves with the bars anew from these returns, which end with the latest bar.</summary>
    public void Refilter(ReadOnlySpan<double> returns)
    {
        var unfitted = (int)Math.Min(BarsSinceFit, returns.Length);
        seen -= returns.Length;
        BarsSinceFit -= unfitted;
        drift = default;
        anchor = anchor?.AtRest();
        Array.Fill(variances, 1);
        Array.Clear(logScores);
        foreach (var value in returns[..^unfitted])
        {
            Move(Standardise(value));
        }

        foreach (var value in returns[^unfitted..])
        {
            Advance(value);
        }
    }

    /// <summary>The <see cref="Transform"/> of each of these returns, which end with the latest bar, under the forecast before it.</summary>
    public double[] Transforms(double[] returns) => Array.ConvertAll(Residuals(returns), UniformOf);

    /// <summary>Each of these returns, which end with the latest bar, less the mean and over the volatility that was forecast for it.</summary>
    public double[] Residuals(double[] returns) => anchor?.Residuals(Central, Standardised(returns)) ?? Central.Residuals(Standardised(returns));

    /// <summary>The two spans may be the same.</summary>
    public void Shocks(ReadOnlySpan<float> normalScores, Span<float> shocks)
    {
        for (var draw = 0; draw < Draws; draw++)
        {
            var block = Block(draw, normalScores.Length);
            tables[draw].Map(normalScores[block], shocks[block]);
        }
    }

    /// <summary>The next move in each scenario. The two spans may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Returns(ReadOnlySpan<float> shocks, Span<float> moves)
    {
        for (var draw = 0; draw < Draws; draw++)
        {
            var block = Block(draw, shocks.Length);
            var (s, end, volatility, mean) = (block.Start.Value, block.End.Value, (float)VolatilityOf(draw), (float)Mean);
            for (; s + Vector<float>.Count <= end; s += Vector<float>.Count)
            {
                (new Vector<float>(shocks[s..]) * volatility + new Vector<float>(mean)).CopyTo(moves[s..]);
            }

            for (; s < end; s++)
            {
                moves[s] = shocks[s] * volatility + mean;
            }
        }
    }

    /// <summary>Sets each scenario's variance, in standardised units, for the first <see cref="Step"/>.</summary>
    public void StartPaths(Span<float> pathVariances)
    {
        var scale = AnchorScale;
        for (var draw = 0; draw < Draws; draw++)
        {
            pathVariances[Block(draw, pathVariances.Length)].Fill((float)(scale * scale * variances[draw]));
        }
    }

    /// <summary>Writes one bar's move in each scenario, and moves the scenario's variance past it.</summary>
    public void Step(ReadOnlySpan<float> shocks, Span<float> pathVariances, Span<float> moves)
    {
        for (var draw = 0; draw < Draws; draw++)
        {
            var block = Block(draw, shocks.Length);
            GjrPaths.Step(recursions[draw], (float)Mean, (float)units.Sd, shocks[block], pathVariances[block], moves[block]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Range Block(int draw, int scenarios) => (int)(((long)draw * scenarios + Draws - 1) / Draws)..(int)(((draw + 1L) * scenarios + Draws - 1) / Draws);

    private double VolatilityOf(int draw) => units.Sd * Math.Sqrt(variances[draw]) * AnchorScale;

    private double Standardise(double move) => double.IsFinite(move) ? units.Apply(move, seen) : double.NaN;

    private double[] Standardised(double[] latest) =>
        [.. latest.Select((value, bar) => double.IsNaN(value) ? value : units.Apply(value, seen - latest.Length + bar))];

    private double UniformOf(double residual) => double.IsNaN(residual) ? residual : Math.Clamp(Central.Shock.Cdf(residual), SmallestTail, 1 - SmallestTail);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(double value)
    {
        for (var draw = 0; draw < recursions.Length; draw++)
        {
            variances[draw] = recursions[draw].NextVariance(variances[draw], value);
        }

        anchor = anchor?.Next(value);
        seen++;
    }

    private double EffectiveDraws()
    {
        var (best, sum, squares) = (logScores.Max(), 0.0, 0.0);
        foreach (var score in logScores)
        {
            var weight = Math.Exp(score - best);
            (sum, squares) = (sum + weight, squares + weight * weight);
        }

        return sum * sum / squares;
    }
}
