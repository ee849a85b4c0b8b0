using StreamRisk.MarketData;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Specification;

namespace StreamRisk.Studies.Backtesting.Plans;

/// <summary>A model under the name that it has in the output.</summary>
/// <param name="Shown">False for historical simulation when it runs only for the scale check.</param>
internal sealed record Contender(string Label, ModelSpec Spec, bool Shown = true)
{
    public bool IsVine => Spec.IsVine();
}

/// <summary>What the user asked of a backtest. What is null or empty was left to the defaults.</summary>
internal sealed record BacktestRequest(FileRequest File)
{
    public const string Default = "default";

    public string? Config { get; init; }

    /// <summary>The path of a table of positions through time.</summary>
    public string? Positions { get; init; }

    public IReadOnlyList<string> Models { get; init; } = [];

    public int? Train { get; init; }

    public bool Linear { get; init; }

    public ulong? Seed { get; init; }

    public int? Window { get; init; }

    public int? RefitEvery { get; init; }

    public IReadOnlyList<int> Horizons { get; init; } = [];

    /// <param name="model">Lends its settings to each model that is named but is no challenger.</param>
    public List<Contender> Contenders(ModelSpec model, IReadOnlyList<ModelSpec> challengers)
    {
        var standard = new ModelSpec().Kind;
        ModelSpec[] configured = [model, .. challengers];
        Contender Named(string name)
        {
            var kind = name == Default ? standard : Names.Parse<ModelKind>(name)
                ?? throw new InputException(
                    $"--models: there is no model {Prose.Clip(name)}. There are: {Default}, {string.Join(", ", Names.All<ModelKind>())}.");
            return new(name, configured.FirstOrDefault(spec => spec.Kind == kind) ?? model with { Kind = kind });
        }

        var chosen = (Models.Count > 0 ? Models.Select(Named)
            : Config is not null ? configured.Select(spec => new Contender(spec.Name, spec))
            : Enum.GetValues<ModelKind>().Where(kind => kind != standard && kind != ModelKind.Fhs).Select(Names.Of).Prepend(Default).Select(Named)).ToList();
        if (!chosen.Exists(contender => contender.Spec.Kind == ModelKind.Hs))
        {
            chosen.Add(Named(Names.Of(ModelKind.Hs)) with { Shown = false });
        }

        return chosen.ConvertAll(contender => contender with { Spec = Overridden(contender.Spec) });
    }

    private ModelSpec Overridden(ModelSpec spec) => spec with
    {
        Seed = Seed ?? spec.Seed,
        Window = Window ?? spec.Window,
        RefitEvery = RefitEvery ?? spec.RefitEvery,
    };
}
