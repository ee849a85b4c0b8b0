namespace StreamRisk.Pricing.Bonds;

/// <summary>A coupon, the principal or both, for a face value of 1.</summary>
internal readonly record struct CashFlow(DateOnly Date, double Amount);
