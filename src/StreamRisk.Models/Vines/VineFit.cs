using System.Globalization;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Vines;

/// <param name="Keep">An earlier vine whose trees are used again, if it has the structure and joins the same symbols.</param>
internal sealed record VineOptions(VineStructure Structure, bool Gas, Vine? Keep = null);

/// <param name="Vine">Null when the fit was rejected, for the <paramref name="Reason"/>.</param>
internal sealed record VineFit(Vine? Vine, string? Reason, int Observations, IReadOnlyDictionary<string, double> Diagnostics)
{
    /// <summary>
    /// The most symbols that <see cref="VineStructure.Auto"/> joins by an R-vine. Above it the factor form forecasts as well, for
    /// far less work.
    /// </summary>
    public const int MostForRVine = 10;

    // How far the dispersion ratio may be from 1 before another form is tried, and before the fit is rejected.
    // A structure that the user chose has more room, so that on 30 stocks it is still the plain BIC vine of the literature.
    private const double AutoTolerance = 0.03, ChosenTolerance = 0.06, AdoptedTolerance = 0.1;

    public static VineFit Of(Sample sample, VineOptions options, ParallelOptions parallel)
    {
        var tolerance = options.Structure == VineStructure.Auto ? AutoTolerance : ChosenTolerance;
        var tried = new List<VineState>();
        foreach (var (structure, keepWeak) in Forms(options.Structure, sample.Members.Length))
        {
            var fitter = new TreeFitter(sample, keepWeak, options.Gas, parallel);
            var state = structure == VineStructure.Factor ? fitter.OnFactor() : fitter.Regular(structure, Kept(options.Keep?.Model, structure, sample));
            tried.Add(state with { Model = state.Model with { DispersionRatio = Dispersion.Ratio(state.Model, sample) } });
            if (Miss(tried[^1]) <= tolerance)
            {
                break;
            }
        }

        return Judge(tried.MinBy(Miss)!);
    }

    /// <summary>Adopts a vine whose dispersion is near enough to the data's.</summary>
    public static VineFit Judge(VineState state)
    {
        var model = state.Model;
        (string Name, double? Value)[] figures =
            [("logLikelihood", model.LogLikelihood), ("bic", model.Bic()), ("parameters", model.Parameters()), ("dispersionRatio", model.DispersionRatio)];
        var diagnostics = figures.Where(figure => double.IsFinite(figure.Value ?? double.NaN))
            .ToDictionary(figure => figure.Name, figure => figure.Value!.Value);
        var reason = Miss(state) <= AdoptedTolerance && double.IsFinite(model.LogLikelihood ?? 0) ? null : string.Create(CultureInfo.InvariantCulture,
            $"An equal-weight book drawn from the vine has {model.DispersionRatio:0.00} times its observed standard deviation; " +
            $"{1 - AdoptedTolerance} to {1 + AdoptedTolerance} is needed.");
        return new VineFit(reason is null ? Vine.Restore(state) : null, reason, model.Observations, diagnostics);
    }

    private static double Miss(VineState state) => double.IsNaN(state.Model.DispersionRatio) ? double.MaxValue : Math.Abs(state.Model.DispersionRatio - 1);

    /// <summary>In order of preference.</summary>
    private static (VineStructure Structure, bool KeepWeak)[] Forms(VineStructure structure, int members) => structure switch
    {
        VineStructure.Auto or VineStructure.Factor when members < 3 => [(VineStructure.RVine, true)],
        VineStructure.Auto when members <= MostForRVine => [(VineStructure.RVine, true), (VineStructure.Factor, true)],
        VineStructure.Auto or VineStructure.Factor => [(VineStructure.Factor, true)],
        _ => [(structure, false), (structure, true)],
    };

    private static Edge[]? Kept(VineModel? earlier, VineStructure structure, Sample sample) =>
        earlier?.Structure == structure && earlier.Symbols == sample.Rows.Length
        && earlier.Edges.SelectMany(edge => new[] { edge.First.Variable, edge.Second.Variable }).ToHashSet().SetEquals(sample.Members)
            ? earlier.Edges
            : null;
}
