using MathNet.Numerics.Statistics;
using StreamRisk.Models.Baselines;
using StreamRisk.Models.Dependence;
using StreamRisk.Models.Joint;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Rolling;

/// <param name="Fitted">The parts that passed their checks, as they stood at the end of the window.</param>
internal sealed record FitResult(FitPlan Plan, CopulaState Fitted, IReadOnlyList<FitReport> Reports);

/// <summary>A fit that is still to be run. Immutable, and safe to run on any thread.</summary>
internal sealed class FitJob(FitPlan plan, ModelSpec spec, IReadOnlyList<string> symbols, double[][] bars, CopulaModel inForce)
{
    private readonly Marginal?[] previous = [.. inForce.Marginals];
    private readonly Vine? previousVine = (inForce.Dependence as VineDependence)?.Vine;
    private readonly int[] previousMembers = inForce.Members;

    /// <summary>The same object for all jobs of one model. It wants the result of its latest job only.</summary>
    public object Owner => inForce;

    /// <summary>A seeded function of the window. It throws only when cancelled.</summary>
    public FitResult Run(ParallelOptions options)
    {
        var chosen = plan.Only ?? [.. Enumerable.Range(0, symbols.Count)];
        var marginals = new MarginalState?[symbols.Count];
        var uniforms = new double[]?[symbols.Count];
        var reports = new FitReport[chosen.Length];
        Parallel.For(0, chosen.Length, options, index =>
        {
            var symbol = chosen[index];
            var returns = ReturnWindow.Column(bars, symbol, spec.Window);
            var fit = Marginal.Fit(returns, spec.ForMarginals(), previous[symbol], Rng.Derive(Rng.Derive(spec.Seed, plan.Start), symbol));
            fit = spec.IsVine() ? fit.Anchored(returns) : fit;
            marginals[symbol] = fit.Marginal?.Save();
            uniforms[symbol] = fit.Marginal is null ? RankedShocks(returns) : fit.Uniforms;
            reports[index] = new(symbols[symbol], fit.Model, fit.Observations, fit.Marginal is not null, fit.Reason, fit.Parameters, fit.Diagnostics);
        });

        int[] members = [.. chosen.Where(symbol => uniforms[symbol] is not null)];
        if (plan.Only is not null || members.Length == 0 || spec.Kind == ModelKind.Fhs)
        {
            return new(plan, new(marginals, null, []), reports);
        }

        var columns = Array.ConvertAll(members, symbol => uniforms[symbol]!);
        var groups = Array.FindAll(TradingGroups.Of(columns), group => group.Length > 1);
        var common = spec is { CommonVolatility: true, Kind: not ModelKind.Dcc } ? Array.ConvertAll(groups, group => VolatilityGroup.Fit(group, columns)) : null;
        var shared = SharedBars(columns);
        var (dependence, report) = spec.Kind == ModelKind.Dcc ? FitDcc(shared, groups, options) : FitVine(shared, members, options);
        var recent = spec.Kind == ModelKind.GasVine && dependence is VineDependence { Vine: var vine }
            ? RecentCorrelation.Fit(columns, vine.Model.TypicalNu())
            : null;
        return new(plan, new(marginals, dependence?.Save(), members, dependence is null ? null : common, Recent: recent), [.. reports, report]);
    }

    private (IDependence?, FitReport) FitVine(double[][] columns, int[] members, ParallelOptions options)
    {
        var keep = spec.KeepStructure && members.SequenceEqual(previousMembers) ? previousVine : null;
        var fit = Vine.Fit(columns, new VineOptions(spec.Structure, spec.Kind == ModelKind.GasVine, keep), options);
        var report = new FitReport(
            null, spec.Name, fit.Observations, fit.Vine is not null, fit.Reason, new Dictionary<string, (double, double?)>(), fit.Diagnostics);
        return (fit.Vine is null ? null : new VineDependence(fit.Vine), report);
    }

    private (IDependence?, FitReport) FitDcc(double[][] columns, int[][] groups, ParallelOptions options)
    {
        var (model, a, b) = DccFit.Of(columns, groups, options.CancellationToken);
        var parameters = new Dictionary<string, (double, double?)> { ["a"] = (a, null), ["b"] = (b, null) };
        return (model, new(null, spec.Name, columns[0].Length, true, null, parameters, new Dictionary<string, double>()));
    }

    // A bar in which one symbol alone has a return, as on a weekend beside one that never closes, says nothing of dependence.
    private static double[][] SharedBars(double[][] columns)
    {
        int[] shared = [.. Enumerable.Range(0, columns[0].Length).Where(bar => columns.Count(column => !double.IsNaN(column[bar])) > 1)];
        return shared.Length < Marginal.MinimumReturns ? columns : Array.ConvertAll(columns, column => Array.ConvertAll(shared, bar => column[bar]));
    }

    // What the copula sees of a symbol whose own fit failed: the ranks of its returns over their EWMA volatility.
    private static double[]? RankedShocks(double[] returns)
    {
        var observed = Array.FindAll(returns, double.IsFinite);
        if (observed.Length < Marginal.MinimumReturns || observed.All(value => value == observed[0]))
        {
            return null;
        }

        var ranks = new Queue<double>(EwmaCovariance.Residuals(observed).Ranks());
        return Array.ConvertAll(returns, value => double.IsNaN(value) ? value : ranks.Dequeue() / (observed.Length + 1));
    }
}
