using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Rates;

/// <summary>A rate, a yield or a spread at one time, and what it was read from: a curve, a factor, or neither if it is fixed.</summary>
/// <param name="Value">A decimal. NaN if there is a <paramref name="Fault"/>.</param>
internal readonly record struct RateReading(double Value, CurveReading? Curve = null, int? Factor = null, string? Fault = null)
{
    public int[] FactorsThrough(DateOnly date) => Curve?.FactorsThrough(date) ?? (Factor is { } factor ? [factor] : []);

    /// <summary>NaN if a move is unknown.</summary>
    public double After(Shock shock, DateOnly date) => this switch
    {
        { Curve: { } curve } => curve.After(shock, date)?.Rate(ZeroCurve.YearsBetween(curve.Date, date)) ?? double.NaN,
        { Factor: { } factor } => shock.Apply(factor, Value),
        _ => Value,
    };
}

/// <summary>Where an instrument takes a rate, a yield or a spread from.</summary>
internal sealed record RateInput(double Number, CurveSource? Curve = null, int? Factor = null)
{
    public int[] Factors => Curve?.Factors ?? (Factor is { } factor ? [factor] : []);

    /// <param name="date">Until which the rate of a curve runs.</param>
    public RateReading At(PricesAt prices, DateOnly date)
    {
        if (Curve?.At(prices) is { } curve)
        {
            return new(curve.Curve?.Zeros.Rate(ZeroCurve.YearsBetween(curve.Date, date)) ?? double.NaN, curve, Fault: curve.Fault);
        }

        if (Factor is not { } factor)
        {
            return new(Number);
        }

        var symbol = prices.Market.Factors[factor].Name;
        return prices.Decimal(factor) switch
        {
            double.NaN => new(double.NaN, Fault: $"{symbol} has no quote."),
            var rate when Math.Abs(rate) > CurveReading.GreatestRate => new(double.NaN, Fault: CurveReading.TooLarge(symbol, rate)),
            var rate => new(rate, Factor: factor),
        };
    }
}
