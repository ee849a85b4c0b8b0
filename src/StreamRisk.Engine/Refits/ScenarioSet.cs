using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Intraday;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Engine.Refits;

/// <summary>What a forecast starts from, beyond the closed bars.</summary>
/// <param name="Time">Its prices are those of this time.</param>
/// <param name="Day">By factor. Null to take the model as its closes left it.</param>
/// <param name="Elapsed">By factor, the share of its usual day that is over. Null at a close.</param>
internal sealed record Standpoint(DateTime Time, DaySoFar[]? Day = null, double[]? Elapsed = null)
{
    public IntradayView? View(RollingModel model) => Day is null ? null : new(model, Day);
}

/// <summary>One model's scenarios for each horizon, from one standpoint.</summary>
internal sealed class ScenarioSet(UniverseSettings settings, Market market, Instruments instruments, RollingModel model, ModelRole role = ModelRole.Main)
{
    private readonly HorizonScenarios[] buffers = [.. settings.Horizons.Select(_ => new HorizonScenarios(settings, market, instruments, role))];
    private readonly bool[] drawn = new bool[settings.Horizons.Count];

    /// <summary>By the horizon's index. Null with too little history.</summary>
    public HorizonScenarios? this[int horizon] => drawn[horizon] ? buffers[horizon] : null;

    public void DrawAll(Standpoint from) => Draw(from, Enumerable.Range(0, buffers.Length));

    /// <param name="horizons">By index.</param>
    public void Draw(Standpoint from, params IEnumerable<int> horizons)
    {
        using var view = from.View(model);
        foreach (var index in horizons)
        {
            var horizon = settings.Horizons[index];
            drawn[index] = buffers[index].Draw(model, horizon, from, view?.Scales(horizon));
        }
    }
}
