namespace StreamRisk.Pricing.Bonds;

/// <summary>A payment as it stands at the horizon if nothing moves: its value, and the years still to wait.</summary>
internal readonly record struct DiscountedFlow(double Value, double Years);
