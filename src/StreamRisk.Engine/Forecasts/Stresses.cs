using System.Numerics.Tensors;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Turns stress tests into scenarios. The standing conditional ones are drawn once for each standpoint.</summary>
internal sealed class Stresses(UniverseSettings settings, Market market, Instruments instruments, RollingModel model)
{
    /// <summary>A symbol that only follows the shocked ones moves at most tenfold, or as far as they do.</summary>
    private static readonly double WidestFollowing = Math.Log(10);

    private Dictionary<StressTest, StressScenarios> drawn = [];
    private Standpoint? from;

    public void Renew(Standpoint standpoint)
    {
        from = standpoint;
        var conditional = settings.Stresses.Where(test => test.Conditional).Distinct().ToList();
        var valuation = conditional.Count == 0 ? null : instruments.At(standpoint.Time);
        drawn = conditional.ToDictionary(test => test, test => PrepareApart(test, valuation!));
    }

    public IReadOnlyList<StressScenarios> Standing(Valuation valuation) => [.. settings.Stresses.Select(test => drawn.GetValueOrDefault(test) ?? PrepareApart(test, valuation))];

    public StressScenarios Prepare(StressTest test, Valuation valuation)
    {
        var shock = StressShock.Of(test, settings, valuation.Prices);
        var moves = test.Conditional ? Following(shock.Named.ToDictionary(factor => factor, factor => shock.Moves[factor]))
            : Array.ConvertAll(shock.Moves, move => test.Replayed is not null && double.IsNaN(move) ? null : new[] { move });
        double[]?[] growth = [.. moves.Select((_, symbol) => GrowthOf(symbol, valuation, moves))];
        return new(test, growth, test.Conditional ? InScenarios(moves, shock) : InShock(shock));
    }

    private static double[]? GrowthOf(int symbol, Valuation valuation, double[]?[] moves)
    {
        var listing = valuation.Listings[symbol];
        if (listing.Rates is not { } rates || Array.Exists(listing.Factors, factor => moves[factor] is null))
        {
            return null;
        }

        var response = listing.Pricer.ResponseAt(valuation[symbol].Mark);
        return [.. moves[symbol]!.Select((move, scenario) => listing.Pricer.Respond(response, move, rates.Sum(rate => rate.Sign * moves[rate.Factor]![scenario])))];
    }

    /// <summary>Prices each exactly, and once for all the books that hold it.</summary>
    private static DerivedGrowth InShock(Shock shock)
    {
        var known = new Dictionary<Appraisal, double>();
        return (valuation, symbol) =>
        {
            var listing = valuation.Listings[symbol];
            var appraisal = valuation[symbol].Appraisal!;
            var gain = known.TryGetValue(appraisal, out var found) ? found : known[appraisal] = appraisal.GainIn(shock);
            var conversion = listing.Rates!.Sum(rate => rate.Sign * shock.Moves[rate.Factor]);
            return listing.Pricer.Respond(listing.Pricer.ResponseAt(valuation[symbol].Mark), gain, conversion) is not double.NaN and var growth ? [growth] : null;
        };
    }

    private DerivedGrowth InScenarios(double[]?[] moves, Shock shock)
    {
        var scenarios = new Lazy<FactorScenarios>(() =>
        {
            var matrix = new ScenarioMatrix(moves.Length, moves.Max(row => row?.Length) ?? 1);
            foreach (var (factor, row) in moves.Index().Where(each => each.Item is not null))
            {
                TensorPrimitives.ConvertTruncating<double, float>(row, matrix.Rows[factor]);
                matrix.Cover(factor);
            }

            var given = new FactorScenarios(market, matrix.Count) { Named = shock.Named, GivenVolatility = shock.Volatility };
            return given.Load(matrix, [.. moves.Select(_ => 1.0)], passage: null);
        });
        return (valuation, symbol) =>
        {
            if (!DerivedRows.Covers(scenarios.Value, valuation.Listings[symbol], valuation[symbol].Appraisal!))
            {
                return null;
            }

            var pnl = new float[scenarios.Value.Count];
            DerivedRows.Write(scenarios.Value, valuation.Listings[symbol], valuation[symbol].Appraisal!, pnl);
            return Array.ConvertAll(pnl, gain => (double)gain);
        };
    }

    private StressScenarios PrepareApart(StressTest test, Valuation valuation)
    {
        try
        {
            return Prepare(test, valuation);
        }
        catch (Exception error) when (Failures.IsLocal(error))
        {
            return new(test, new double[]?[market.Factors.Count], (_, _) => null) { Failure = error.Message };
        }
    }

    /// <summary>By factor, its moves given the shocks. Null where the model cannot say.</summary>
    private double[]?[] Following(Dictionary<int, double> shocks)
    {
        using var view = from?.View(model);
        var scales = view?.Scales(horizon: 1);
        double Scale(int factor) => scales?[factor] ?? 1;

        var given = market.Closed is { } closed && shocks.Values.All(double.IsFinite)
            ? model.SimulateGiven(
                [.. market.Clock.Ahead(closed.Last, 1).Select(outlook => outlook.OwnBars[0])], shocks.ToDictionary(shock => shock.Key, shock => shock.Value / Scale(shock.Key)))
            : null;
        var widest = shocks.Where(shock => IsRelative(shock.Key)).Select(shock => Math.Abs(shock.Value)).Append(WidestFollowing).Max();
        double[]? MovesOf(int factor)
        {
            var bound = IsRelative(factor) ? widest : double.MaxValue;
            return shocks.TryGetValue(factor, out var shock) ? [.. Enumerable.Repeat(shock, given?.Count ?? 1)]
                : given?.Covers(factor) == true ? Array.ConvertAll(given.Rows[factor], move => Math.Clamp(move * Scale(factor), -bound, bound))
                : null;
        }

        return [.. Enumerable.Range(0, market.Factors.Count).Select(MovesOf)];
    }

    private bool IsRelative(int factor) => market.Factors[factor].Movement == Movement.Relative;
}
