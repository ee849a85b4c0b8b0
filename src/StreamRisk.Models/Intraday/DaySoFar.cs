namespace StreamRisk.Models.Intraday;

/// <summary>What a forecast is to know of one symbol beyond its closes. The default is nothing.</summary>
/// <param name="Move">Since its last close. Null if nothing is known of it.</param>
/// <param name="Elapsed">The share of the day's variance that the move covers.</param>
/// <param name="IsPriced">It has had a price of its own today. Without one, a move is that which its peers imply.</param>
internal readonly record struct DaySoFar(RealisedVolatility Realised, double? Move = null, double Elapsed = 0, bool IsPriced = false);
