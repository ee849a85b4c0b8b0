namespace StreamRisk.Pricing.Markets;

/// <summary>What the market says of one instrument at one time.</summary>
/// <param name="Price">In the instrument's own currency. It may be zero or negative.</param>
/// <param name="Rate">The reporting currency for one unit of the instrument's.</param>
/// <param name="Income">
/// All that has left the price without being a loss: dividends, less the steps of rolls. Only its change between two marks has a meaning.
/// </param>
internal readonly record struct Mark(double Price, double Rate = 1, double Income = 0)
{
    /// <summary>What a holder has made since an earlier mark, in points of the price.</summary>
    public double PointsSince(Mark earlier) => Price - earlier.Price + (Income - earlier.Income);
}
