namespace StreamRisk.Pricing.Options;

/// <summary>All that an option's price depends on beside its contract. Each is finite.</summary>
/// <param name="Underlying">The spot, or the future's price. Above zero, except under Bachelier.</param>
/// <param name="Years">To expiry. At zero or less an option is worth its intrinsic value.</param>
/// <param name="Volatility">For a year, and not negative: 0.2 for 20%, or under Bachelier in the units of the price.</param>
/// <param name="Rate">Continuously compounded: 0.05 for 5%.</param>
/// <param name="Yield">The dividend yield or the foreign rate, likewise. An option on a future ignores it.</param>
internal readonly record struct OptionInputs(double Underlying, double Years, double Volatility, double Rate, double Yield = 0);
