using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Turns the terms of a stress test into moves of factors.</summary>
internal static class StressShock
{
    // A volatility that is shifted below zero keeps this share of itself.
    private const double LeastLeft = 1e-6;

    public static Shock Of(StressTest test, UniverseSettings settings, PricesAt prices)
    {
        var market = prices.Market;
        var named = new SortedDictionary<int, double>();
        foreach (var (symbol, move) in test.Replayed ?? new Dictionary<string, double>())
        {
            named[market.Symbols[symbol]] = move;
        }

        var ofCurves = from shift in test.Shifts
                       from tenor in settings.Curves.GetValueOrDefault(shift.Key)?.Tenors ?? []
                       select KeyValuePair.Create(tenor.Symbol, shift.Value);
        foreach (var (symbol, shift) in ofCurves.Concat(test.Shifts.Where(shift => !settings.Curves.ContainsKey(shift.Key))))
        {
            var factor = market.Symbols[symbol];
            named[factor] = market.Factors[factor].Movement == Movement.Absolute
                ? shift / market.Factors[factor].Unit
                : Math.Log(Math.Max(1 + shift / prices.Decimal(factor), LeastLeft));
        }

        foreach (var (symbol, shock) in test.Shocks)
        {
            var factor = market.Symbols[symbol];
            named[factor] = market.Factors[factor].Movement.OfShock(shock, prices.Adjusted(factor));
        }

        var unnamed = test.Replayed is null ? 0 : double.NaN;
        double[] moves = [.. market.Factors.Select((_, factor) => named.GetValueOrDefault(factor, unnamed))];
        return new(market, moves, named.Keys.ToHashSet(), test.Volatility is { } change ? Math.Log(1 + change) : null) { Unnamed = unnamed };
    }
}
