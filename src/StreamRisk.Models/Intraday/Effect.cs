namespace StreamRisk.Models.Intraday;

/// <summary>The weight of one term in the next day's volatility.</summary>
/// <param name="Persistence">The share of it that is left a day later.</param>
internal readonly record struct Effect(double Weight, double Persistence)
{
    /// <summary>Its mean weight over so many days.</summary>
    public double Over(int days) => Weight * (1 - Math.Pow(Persistence, days)) / (1 - Persistence) / days;
}
