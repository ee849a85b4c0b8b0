namespace StreamRisk.Models.Risk;

/// <summary>What is known of the scenarios of something that a book can hold.</summary>
/// <param name="Covered">False while there are too few moves of one of its factors.</param>
/// <param name="Posterior">Null for a model that has none.</param>
internal readonly record struct Leg(bool Covered, LegSpread? Posterior = null);

/// <summary>Writes the P&amp;L of one unit of a leg in each scenario.</summary>
internal delegate Leg LegPricer(int leg, Span<float> pnl);
