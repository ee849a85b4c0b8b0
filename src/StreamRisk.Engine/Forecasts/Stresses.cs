using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Rolling;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Turns stress tests into scenarios. The standing conditional ones are drawn once for each standpoint.</summary>
internal sealed class Stresses(IReadOnlyList<StressTest> standing, Market market, Instruments instruments, RollingModel model)
{
    /// <summary>A symbol that only follows the shocked ones moves at most tenfold, or as far as they do.</summary>
    private static readonly double WidestFollowing = Math.Log(10);

    private Dictionary<StressTest, StressScenarios> drawn = [];
    private Standpoint? from;

    public void Renew(Standpoint standpoint)
    {
        from = standpoint;
        var conditional = standing.Where(test => test.Conditional).Distinct().ToList();
        var valuation = conditional.Count == 0 ? null : instruments.At(standpoint.Time);
        drawn = conditional.ToDictionary(test => test, test => PrepareApart(test, valuation!));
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
