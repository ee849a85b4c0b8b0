using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;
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
internal sealed class ModelRun
{
    private readonly UniverseSettings settings;
    private readonly Market market;
    private readonly DayWatch day;

    public ModelRun(ModelRole role, ModelSpec spec, UniverseSettings settings, Market market, Instruments instruments, DayWatch day, RollingModelState? saved)
    {
        this.settings = settings;
        this.market = market;
        this.day = day;
        Role = role;
        Model = new(spec, settings.Symbols, saved, [.. settings.Symbols.Select(symbol => settings.Of(symbol).Schedule?.Name)]);
        AtClose = new(settings, market, instruments, Model, role);
    }

    /// <summary>No two models of a universe have the same.</summary>
    public string Label => Model.Spec.Name;

    public ModelRole Role { get; }

    public RollingModel Model { get; }

    public ScenarioSet AtClose { get; }

    /// <summary>The last close, with what the days until then have taught.</summary>
    public Standpoint Close() => new(market.Closed!.Last.End, settings.Intraday is null ? null : day.AtClose());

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
                Challenger = Role == ModelRole.Main ? null : Label,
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
