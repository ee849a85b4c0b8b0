using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Refits;

internal enum ModelRole
{
    /// <summary>Its forecasts are published.</summary>
    Main,

    /// <summary>It is scored beside the main model.</summary>
    Challenger,

    /// <summary>Historical simulation, run unasked for the scale check.</summary>
    Yardstick,
}

/// <summary>One model of a universe, with its standing scenarios for each horizon.</summary>
internal sealed class ModelRun(ModelRole role, ModelSpec spec, UniverseSettings settings, Market market, Instruments instruments, RollingModelState? saved)
{
    private readonly HorizonScenarios[] buffers = [.. settings.Horizons.Select(_ => new HorizonScenarios(settings, market, instruments))];
    private readonly bool[] drawn = new bool[settings.Horizons.Count];

    /// <summary>No two models of a universe have the same.</summary>
    public string Label { get; } = spec.Name;

    public ModelRole Role => role;

    public RollingModel Model { get; } = new(spec, settings.Symbols, saved, [.. settings.Symbols.Select(symbol => settings.Of(symbol).Schedule?.Name)]);

    /// <summary>By the horizon's index. Null with too little history.</summary>
    public HorizonScenarios? Scenarios(int horizon) => drawn[horizon] ? buffers[horizon] : null;

    /// <summary>Draws the scenarios for what follows the last close.</summary>
    public void Simulate(int horizon) => drawn[horizon] = buffers[horizon].Draw(Model, settings.Horizons[horizon]);

    public void Adopt(FitResult result, DateTime time, IEngineOutput output)
    {
        foreach (var (index, report) in Model.Adopt(result).Index())
        {
            output.Fit(new()
            {
                Id = FactId.Of("fit", settings.Name, Label, report.Symbol, time, index),
                Universe = settings.Name,
                Symbol = report.Symbol,
                Model = report.Model,
                Challenger = role == ModelRole.Main ? null : Label,
                Version = Model.Standing.Version,
                Time = time,
                Observations = report.Observations,
                Adopted = report.Adopted,
                Reason = report.Reason,
                Parameters = report.Parameters.ToDictionary(pair => pair.Key, pair => new FittedParameter(pair.Value.Mean, pair.Value.Sd)),
                Diagnostics = report.Diagnostics,
            });
        }
    }
}
