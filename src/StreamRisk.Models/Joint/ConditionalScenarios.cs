using StreamRisk.Models.Dependence;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;

namespace StreamRisk.Models.Joint;

/// <summary>What the other symbols do in one bar, by the vine, when some have given moves.</summary>
internal sealed class ConditionalScenarios(CopulaModel model, ReturnWindow window, CopulaScenarios scenarios)
{
    public const int Count = 4096;

    /// <summary>Null unless the dependence is a vine and each given symbol is fitted and in it.</summary>
    public ScenarioMatrix? Given(Horizon next, IReadOnlyDictionary<int, double> moves)
    {
        if (model.Dependence is not VineDependence vine || moves.Keys.Any(symbol => model.Marginals[symbol] is null || !model.Members.Contains(symbol)))
        {
            return null;
        }

        double Scale(int symbol) => next.Factor(symbol, 0) * model.CommonScale(symbol, 1);
        double MoveAt(int symbol, double uniform) => Scale(symbol) * model.Marginals[symbol]!.ReturnAt(uniform);

        var shocks = new RareShocks(moves, symbol => (MoveAt(symbol, RareShocks.Rarest), MoveAt(symbol, 1 - RareShocks.Rarest)), window);
        var uniforms = shocks.Ordinary.ToDictionary(
            shock => Array.IndexOf(model.Members, shock.Key), shock => model.Marginals[shock.Key]!.Transform(shock.Value / Scale(shock.Key)));
        var result = new ScenarioMatrix(model.Marginals.Count, Count);
        scenarios.SimulateGiven(vine, uniforms, next, result);
        foreach (var (symbol, move) in shocks.Ordinary)
        {
            Array.Fill(result.Rows[symbol], (float)move);
        }

        if (shocks.HaveExcess)
        {
            var unconditional = new ScenarioMatrix(model.Marginals.Count, Count);
            scenarios.Simulate(next, unconditional);
            shocks.Widen(result);
            shocks.AddExcess(result, unconditional);
        }

        return result;
    }
}
