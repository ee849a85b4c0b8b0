using System.Numerics.Tensors;
using StreamRisk.Models.Dependence;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Joint;

/// <summary>What the other symbols do in one bar, by the vine, when some have given returns.</summary>
internal sealed class ConditionalScenarios(CopulaModel model, CopulaScenarios scenarios)
{
    public const int Count = 4096;

    // A window says nothing of the copula beyond about this probability. A larger shock, such as 5% in a minute, is taken as
    // this one in a market that is so many times as volatile.
    private const double Rarest = 0.001;

    /// <summary>Null unless the dependence is a vine and each given symbol is fitted and in it.</summary>
    public ScenarioMatrix? Given(Horizon next, IReadOnlyDictionary<int, double> logReturns)
    {
        if (model.Dependence is not VineDependence vine || logReturns.Keys.Any(symbol => model.Marginals[symbol] is null || !model.Members.Contains(symbol)))
        {
            return null;
        }

        var given = logReturns.Select(pair =>
            (Symbol: pair.Key, Marginal: model.Marginals[pair.Key]!, Return: pair.Value / next.Factor(pair.Key, 0) / model.CommonScale(pair.Key, 1))).ToArray();
        var turmoil = given.Select(shock => shock.Return / shock.Marginal.ReturnAt(shock.Return < 0 ? Rarest : 1 - Rarest)).Append(1).Max();
        var uniforms = given.ToDictionary(shock => Array.IndexOf(model.Members, shock.Symbol), shock => shock.Marginal.Transform(shock.Return / turmoil));

        var result = new ScenarioMatrix(model.Marginals.Count, Count);
        scenarios.SimulateGiven(vine, uniforms, next, result);
        Array.ForEach(result.Rows, row => TensorPrimitives.Multiply(row, (float)turmoil, row));
        foreach (var (symbol, value) in logReturns)
        {
            Array.Fill(result.Rows[symbol], (float)value);
        }

        return result;
    }
}
