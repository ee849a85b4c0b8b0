using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Turns stress tests into scenarios. The standing conditional ones are drawn once a bar.</summary>
internal sealed class Stresses(IReadOnlyList<StressTest> standing, Market market, Instruments instruments, ModelRun model)
{
    /// <summary>A symbol that only follows the shocked ones moves at most tenfold, or as far as they do.</summary>
    private static readonly double WidestFollowing = Math.Log(10);

    private Dictionary<StressTest, StressScenarios> drawn = [];

    public void Renew()
    {
        var conditional = standing.Where(test => test.Conditional).Distinct().ToList();
        var close = conditional.Count == 0 ? null : instruments.At(market.Closed!.Last.End);
        drawn = conditional.ToDictionary(test => test, test => PrepareApart(test, close!));
    }

    public IReadOnlyList<StressScenarios> Standing(Valuation valuation) => [.. standing.Select(test => drawn.GetValueOrDefault(test) ?? PrepareApart(test, valuation))];

    public StressScenarios Prepare(StressTest test, Valuation valuation)
    {
        var shocks = (from shock in test.Shocks
                      let symbol = market.Symbols[shock.Key]
                      select (symbol, market.Factors[symbol].Movement.OfShock(shock.Value, valuation.Marks[symbol].Price))).ToDictionary();
        var moves = test.Conditional ? Following(shocks) : [.. market.Factors.Select((_, factor) => new[] { shocks.GetValueOrDefault(factor) })];
        return new(test, [.. instruments.Listings.Select(listing => GrowthOf(listing, valuation.Marks[listing.Factor], moves))]);
    }

    private static double[]? GrowthOf(Listing listing, Mark mark, double[]?[] moves)
    {
        if (listing.Rates is not { } rates || Array.Exists(listing.Factors, factor => moves[factor] is null))
        {
            return null;
        }

        var response = listing.Pricer.ResponseAt(mark);
        return [.. moves[listing.Factor]!.Select((move, scenario) => listing.Pricer.Respond(response, move, rates.Sum(rate => rate.Sign * moves[rate.Factor]![scenario])))];
    }

    private StressScenarios PrepareApart(StressTest test, Valuation valuation)
    {
        try
        {
            return Prepare(test, valuation);
        }
        catch (Exception error) when (Failures.IsLocal(error))
        {
            return new(test, new double[]?[market.Factors.Count]) { Failure = error.Message };
        }
    }

    /// <summary>By factor, its moves given the shocks. Null where the model cannot say.</summary>
    private double[]?[] Following(Dictionary<int, double> shocks)
    {
        var given = market.Closed is { } closed && shocks.Values.All(double.IsFinite)
            ? model.Model.SimulateGiven([.. market.Clock.Ahead(closed.Last, 1).Select(outlook => outlook.OwnBars[0])], shocks)
            : null;
        var widest = shocks.Where(shock => IsRelative(shock.Key)).Select(shock => Math.Abs(shock.Value)).Append(WidestFollowing).Max();
        double[]? MovesOf(int factor)
        {
            var bound = IsRelative(factor) ? widest : double.MaxValue;
            return shocks.TryGetValue(factor, out var shock) ? [.. Enumerable.Repeat(shock, given?.Count ?? 1)]
                : given?.Covers(factor) == true ? Array.ConvertAll(given.Rows[factor], move => Math.Clamp(move, -bound, bound))
                : null;
        }

        return [.. Enumerable.Range(0, market.Factors.Count).Select(MovesOf)];
    }

    private bool IsRelative(int factor) => market.Factors[factor].Movement == Movement.Relative;
}
