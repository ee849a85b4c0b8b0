using StreamRisk.Contracts;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Adds up the sensitivities of positions by underlying.</summary>
internal static class BookGreeks
{
    public static Sensitivities None { get; } = new(0, 0, 0, 0, 0);

    /// <summary>In the order of their names.</summary>
    public static List<UnderlyingSensitivities> ByUnderlying(Exposures priced, Valuation valuation)
    {
        var sums = new SortedDictionary<string, UnderlyingSensitivities>(StringComparer.Ordinal);
        foreach (var (symbol, size) in priced.Symbols.Zip(priced.Amounts))
        {
            if (Of(valuation[symbol], size) is { } greeks)
            {
                var name = valuation.Listings[symbol].Derived?.Underlying ?? valuation.Listings[symbol].Name;
                var before = sums.GetValueOrDefault(name) ?? new(name, None);
                sums[name] = before with { Greeks = Add(before.Greeks, greeks), Tenors = Add(before.Tenors, valuation[symbol].Appraisal?.Tenors ?? [], size) };
            }
        }

        return [.. sums.Values.Select(sum => sum with { Quantity = QuantityOf(sum, valuation) })];
    }

    public static Sensitivities Total(IEnumerable<UnderlyingSensitivities> parts) => parts.Select(part => part.Greeks).Aggregate(None, Add);

    /// <summary>Of a position of this size. Null for what has been settled.</summary>
    public static Sensitivities? Of(Marked marked, double size) => marked.Appraisal switch
    {
        null => None with { Delta = size * marked.Money },
        { Greeks: { } unit } => new(size * unit.Delta, size * unit.Gamma, size * unit.Vega, size * unit.Theta, size * unit.Dv01),
        _ => null,
    };

    private static Sensitivities Add(Sensitivities one, Sensitivities other) =>
        new(one.Delta + other.Delta, one.Gamma + other.Gamma, one.Vega + other.Vega, one.Theta + other.Theta, one.Dv01 + other.Dv01);

    private static IReadOnlyList<TenorDv01>? Add(IReadOnlyList<TenorDv01>? sums, IReadOnlyList<TenorDv01> unit, double size) =>
        unit.Count == 0 ? sums : [.. unit.Select((tenor, place) => tenor with { Dv01 = (sums?[place].Dv01 ?? 0) + size * tenor.Dv01 })];

    private static double? QuantityOf(UnderlyingSensitivities sum, Valuation valuation)
    {
        var market = valuation.Prices.Market;
        if (!market.Symbols.TryGetValue(sum.Underlying, out var symbol))
        {
            return null;
        }

        var quantity = sum.Greeks.Delta / valuation[symbol].Exposure * market.Factors[symbol].Adjustments.SharesAt(valuation.Prices.Time);
        return double.IsFinite(quantity) ? quantity : null;
    }
}
