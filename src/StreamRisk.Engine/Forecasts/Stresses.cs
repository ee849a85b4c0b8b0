using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Markets;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Turns stress tests into scenarios. The standing ones are drawn once a bar.</summary>
internal sealed class Stresses(UniverseSettings settings, Market market, ModelRun model)
{
    private List<StressScenarios> standing = [];
    private DateTime asOf;

    public void Renew(DateTime close)
    {
        asOf = close;
        standing = [.. settings.Stresses.Select(Prepare)];
    }

    /// <summary>Null when none is configured.</summary>
    public IReadOnlyList<StressResult>? Standing(Exposures exposures) => standing.Count == 0 ? null : [.. standing.Select(test => test.Apply(exposures))];

    public StressScenarios Prepare(StressTest test)
    {
        var shocks = test.Shocks.ToDictionary(shock => market.Symbols[shock.Key], shock => Math.Log(1 + shock.Value));
        var given = test.Conditional && asOf != default ? model.Model.SimulateGiven(settings.Schedule.After(asOf).Slot, shocks) : null;
        double[]? Returns(int symbol) =>
            shocks.TryGetValue(symbol, out var shock) || !test.Conditional ? [.. Enumerable.Repeat(shock, given?.Count ?? 1)]
            : given?.Covers(symbol) == true ? Array.ConvertAll(given.Row(symbol).ToArray(), each => (double)each)
            : null;

        return new(test, [.. market.Legs.Select(leg =>
        {
            var (own, fx) = (Returns(leg.Symbol), leg.Fx < 0 ? [] : Returns(leg.Fx));
            return fx is null ? null : own?.Select((each, s) => Exposures.Growth(each + (leg.Fx < 0 ? 0 : leg.FxSign * fx[s]), settings.Linear)).ToArray();
        })]);
    }
}
