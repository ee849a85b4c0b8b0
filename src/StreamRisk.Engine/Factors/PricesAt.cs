namespace StreamRisk.Engine.Factors;

/// <summary>The factors' prices at a time, of which one may be replaced.</summary>
internal readonly record struct PricesAt(Market Market, DateTime Time, int? Replaced = null, Print Replacement = default)
{
    public Print? Of(int factor) => factor == Replaced ? Replacement : Market.Factors[factor].PriceAt(Time);

    /// <summary>Of one original share. NaN without a price.</summary>
    public double Adjusted(int factor) => Of(factor) is { } print ? Market.Factors[factor].Adjustments.Adjust(print).Price : double.NaN;

    /// <summary>Of a rate or a volatility, as a decimal. NaN without a price.</summary>
    public double Decimal(int factor) => Market.Factors[factor].Unit * Of(factor)?.Price ?? double.NaN;
}
