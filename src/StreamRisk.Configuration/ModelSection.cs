using StreamRisk.Configuration.Yaml;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Specification;

namespace StreamRisk.Configuration;

internal static class ModelSection
{
    /// <summary>A name alone, or a mapping. What it leaves out is as in <paramref name="basis"/>.</summary>
    public static ModelSpec Read(Setting setting, ModelSpec basis)
    {
        if (!setting.IsMapping)
        {
            return basis with { Kind = Kind(setting) };
        }

        var model = setting.Section("name", "volatility", "innovations", "estimation", "structure", "keepStructure", "seasonality",
            "commonVolatility", "window", "refitEvery", "scenarios", "seed");
        return basis with
        {
            Kind = model["name"] is { } name ? Kind(name) : basis.Kind,
            Volatility = model["volatility"]?.OneOf<VolatilityKind>() ?? basis.Volatility,
            Innovations = model["innovations"] is { } shocks
                ? Spelling.Match(shocks.Word(), ["student-t"]) is null ? shocks.OneOf<InnovationKind>() : InnovationKind.T
                : basis.Innovations,
            Estimation = model["estimation"]?.OneOf<Estimation>() ?? basis.Estimation,
            Structure = model["structure"]?.OneOf<VineStructure>() ?? basis.Structure,
            KeepStructure = model["keepStructure"]?.Flag() ?? basis.KeepStructure,
            Seasonality = model["seasonality"]?.Flag() ?? basis.Seasonality,
            CommonVolatility = model["commonVolatility"]?.Flag() ?? basis.CommonVolatility,
            Window = model["window"]?.Whole(Marginal.MinimumReturns, 100_000) ?? basis.Window,
            RefitEvery = model["refitEvery"]?.Whole(1, 1_000_000_000) ?? basis.RefitEvery,
            Scenarios = model["scenarios"]?.Whole(256, 1 << 20) ?? basis.Scenarios,
            Seed = (ulong?)model["seed"]?.Whole(0, int.MaxValue) ?? basis.Seed,
        };
    }

    /// <summary>Scores go by a model's name, so no two may share one.</summary>
    public static List<ModelSpec> Challengers(Setting setting, ModelSpec model)
    {
        var challengers = new List<ModelSpec>();
        foreach (var item in setting.Items())
        {
            var challenger = Read(item, model);
            if (challenger == model)
            {
                item.Warn($"{model.Name} is the model itself, so it is not run a second time.");
            }
            else
            {
                var taken = challengers.Append(model).Any(other => other.Kind == challenger.Kind);
                challengers.Add(taken ? throw item.Error($"{challenger.Name} is named twice.") : challenger);
            }
        }

        return challengers;
    }

    private static ModelKind Kind(Setting setting) =>
        Names.Parse<ModelKind>(setting.OneOf([.. Names.All<ModelKind>(), "default"])) ?? new ModelSpec().Kind;
}
