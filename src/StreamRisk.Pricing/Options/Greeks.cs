namespace StreamRisk.Pricing.Options;

/// <summary>An option's price, and its derivatives by each of its <see cref="OptionInputs"/> with the others held.</summary>
/// <param name="Vega">For 1.00 of volatility, which is 100 points.</param>
/// <param name="Theta">For a year of time passing.</param>
/// <param name="Rho">For 1.00 of the rate.</param>
/// <param name="YieldRho">For 1.00 of the yield. Zero on a future.</param>
internal readonly record struct Greeks(double Price, double Delta, double Gamma, double Vega, double Theta, double Rho, double YieldRho)
{
    /// <summary>Of an option that has expired or is best exercised now. At the strike its delta is a half.</summary>
    public static Greeks Settled(OptionContract contract, double underlying) => default(Greeks) with
    {
        Price = contract.Intrinsic(underlying),
        Delta = 0.5 * (contract.Sign + Math.Sign(underlying - contract.Strike)),
    };
}
