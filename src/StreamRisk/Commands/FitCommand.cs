using System.CommandLine;
using StreamRisk.Inference.Posteriors;
using StreamRisk.MarketData;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Studies.Fitting;

namespace StreamRisk.Commands;

internal sealed class FitCommand : Command
{
    private const string Help = """
        Fit a model to one series, and give its posterior, its diagnostics and the risk of the next return.
        Example: streamrisk fit prices.csv --model gjr-skew-t --last 1000 --out fit
        """;

    private const int MostDraws = 1_000_000;
    private readonly Argument<string> file = new("FILE") { Description = "A file of prices, or with --returns of returns." };
    private readonly Option<string> model = new("--model")
    {
        Required = true,
        HelpName = "name",
        Description = "normal, student-t, piecewise; garch- or gjr- with " + string.Join(", ", Names.All<InnovationKind>()) + "; or compare, to rank them all.",
    };

    private readonly Option<string> output = new("--out") { HelpName = "DIR", Description = "Write summary.json, draws.csv, plots and report.html here." };
    private readonly Option<bool> json = new("--json") { Description = "Print the summary as JSON in place of the tables." };
    private readonly Option<bool> mle = new("--mle") { Description = "Maximum likelihood with standard errors, in place of the posterior." };
    private readonly Option<int?> chains = new("--chains") { HelpName = "N", Description = "Default: 4." };
    private readonly Option<int?> draws = new("--draws") { HelpName = "N", Description = "The draws that each chain keeps. Default: 1000." };
    private readonly Option<int?> warmUp =
        new("--warmup", "--burn-in") { HelpName = "N", Description = "The iterations that each chain discards first. Default: by sampler." };
    private readonly Option<int?> thin = new("--thin") { HelpName = "N", Description = "Keep one iteration in N. Default: 1, and 5 for student-t by Gibbs." };
    private readonly Option<ulong?> seed = new("--seed") { HelpName = "N", Description = "The same seed gives the same result. Default: 1." };
    private readonly Option<int?> threads = new("--threads") { HelpName = "N", Description = "Default: one for each core." };
    private readonly Option<string> sampler =
        new("--sampler") { HelpName = "nuts|gibbs", Description = "For normal (default: gibbs) and student-t (default: nuts)." };
    private readonly Option<string[]> priors = new("--prior")
    {
        HelpName = "NAME=FAMILY(..)",
        Description = $"Replace a prior, as in \"nu=gamma(2, 0.1)\". May be repeated. Families: {PriorOverrides.Families}.",
    };

    private readonly FileOptions files;

    public FitCommand() : base("fit", Help)
    {
        Arguments.Add(file);
        Array.ForEach<Option>([model, output, json, mle, chains, draws, warmUp, thin, seed, threads, sampler, priors], Options.Add);
        files = new(this);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var name = parsed.GetRequiredValue(model);
        var chosen = name.Equals(ModelComparison.Name, StringComparison.OrdinalIgnoreCase) ? null : SeriesModel.Named(name)
            ?? throw new InputException(
                $"--model takes {string.Join(", ", SeriesModel.All.Select(known => known.Name))} or {ModelComparison.Name}; not {Prose.Clip(name)}.");
        var parallel =
            new ParallelOptions { MaxDegreeOfParallelism = parsed.Count(threads, 1, 1024) ?? Environment.ProcessorCount, CancellationToken = cancellation };
        var options = new FitOptions(MethodFor(chosen, parsed), SettingsOf(parsed));
        if (chosen is null && options.Chains.Chains * options.Chains.Draws < ModelComparison.FewestDraws)
        {
            throw new InputException($"--model {ModelComparison.Name} needs at least {ModelComparison.FewestDraws} draws in all. Raise --draws.");
        }

        var input = FitInput.Read(files.Request(parsed, parsed.GetRequiredValue(file)), Console.Error);
        var folder = parsed.GetValue(output) is { } path ? new FitFolder(path) : null;
        var (summary, text, charts) = chosen is null
            ? Compare(input, options, parallel, folder)
            : Fit(chosen, input, options, parallel, folder, parsed.GetValue(priors) ?? []);
        if (parsed.GetValue(json))
        {
            Console.WriteLine(FitFolder.ToJson(summary));
            Console.Error.WriteLine(string.Join("\n- ", [text.Headline, .. text.Problems, .. text.Warnings]));
        }
        else
        {
            text.Print();
        }

        folder?.Write(summary, text, charts);
        Console.Error.WriteLine(folder is null ? "Add --out DIR for the draws, the plots and a report." : $"Report: {folder.Report}");
        return ExitStatus.Done;
    }

    private static (object Summary, FitText Text, IEnumerable<ChartGroup> Charts) Fit(
        SeriesModel chosen, FitInput input, FitOptions options, ParallelOptions parallel, FitFolder? folder, string[] priorTexts)
    {
        var overrides = PriorOverrides.Parse(priorTexts, chosen, input.Series.Units);
        options = options with { Priors = overrides.Standardised, Chains = options.Chains with { Threads = parallel } };
        if (chosen.Refusal(options) is { } reason)
        {
            throw new InputException($"--prior: {reason}. Add --sampler nuts.");
        }

        FitAnalysis analysis;
        using (var progress = new ProgressBar($"Fitting {chosen.Name}"))
        {
            progress.Report(0);
            analysis = new(input, FitRun.Of(options.Method == FitMethod.Mle ? chosen.Unrestricted : chosen, input.Series.Values, options, progress), parallel);
        }

        var (summary, perChain) = (Summariser.Summarise(analysis, overrides), analysis.Run.Fit.Draws / analysis.Run.Chains);
        var columns = analysis.All.Select(quantity => (quantity.Name, (Func<int, object?>)(draw => Summariser.Finite(quantity.Draws[draw]))));
        folder?.WriteColumns("draws.csv", [("chain", draw => draw / perChain + 1), ("draw", draw => draw % perChain + 1), .. columns], analysis.Run.Fit.Draws);
        return (summary, FitTables.Of(summary), FitCharts.Of(analysis));
    }

    private static (object Summary, FitText Text, IEnumerable<ChartGroup> Charts) Compare(
        FitInput input, FitOptions options, ParallelOptions parallel, FitFolder? folder)
    {
        using var progress = new ProgressBar("Comparing models");
        progress.Report(0);
        var comparison = ModelComparison.Run(input, options, parallel, progress);
        folder?.WriteColumns("scores.csv", ComparisonReport.Pointwise(comparison, input), input.Returns.Length);
        return (comparison.Summary, ComparisonReport.Text(comparison.Summary), ComparisonReport.Charts(comparison, input));
    }

    private FitMethod MethodFor(SeriesModel? chosen, ParseResult parsed)
    {
        var (isMle, named) = (parsed.GetValue(mle), parsed.GetValue(sampler));
        var bayesian = named is not null ? sampler.Name : parsed.GetValue(priors) is [_, ..] ? priors.Name : null;
        return chosen is null && (isMle ? mle.Name : bayesian) is { } extra
            ? throw new InputException($"{extra} applies to one model, not to --model {ModelComparison.Name}.")
            : isMle ? bayesian is null ? FitMethod.Mle : throw new InputException($"{bayesian} has no meaning with --mle. Leave one of them out.")
            : named is null ? chosen?.Samplers[0] ?? FitMethod.Nuts
            : Names.Parse<FitMethod>(named) is { } method && chosen!.Samplers.Contains(method) ? method
            : throw new InputException($"--sampler for {chosen!.Name} takes {string.Join(" or ", chosen.Samplers.Select(Names.Of))}; not {Prose.Clip(named)}.");
    }

    private ChainSettings SettingsOf(ParseResult parsed)
    {
        var defaults = new ChainSettings();
        var count = parsed.Count(chains, 1, 64) ?? defaults.Chains;
        return new()
        {
            Chains = count,
            Draws = parsed.Count(draws, 4, MostDraws / count) ?? defaults.Draws,
            WarmUp = parsed.Count(warmUp, 0, MostDraws / count),
            Thin = parsed.Count(thin, 1, 1000),
            Seed = parsed.GetValue(seed) ?? defaults.Seed,
        };
    }
}
