using StreamRisk.Engine.Options;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Marks;

/// <summary>The first close at which an option or a bond had a price.</summary>
internal sealed record Opening(DateTime Time, Mark Mark);

/// <summary>What is remembered of an option or a bond while it is listed.</summary>
/// <param name="Name">As it was first spelled.</param>
/// <param name="Strike">Null for a bond.</param>
/// <param name="Basis">The time in whose shares the strike is. Null: that in whose shares configured positions count.</param>
/// <param name="IsInDoubt">Positions from both sides of a split have its name.</param>
/// <param name="SettledAt">For an option that delivers: the close at which it did.</param>
internal sealed record ListingState(string Name, double? Strike, DateTime? Basis, Opening? Opening = null, bool IsInDoubt = false, DateTime? SettledAt = null);

/// <param name="Listings">By number, after the factors. Null for a number that is not in use.</param>
/// <param name="Defined">By the instruments topic. Null for terms that were rejected.</param>
/// <param name="Surfaces">The underlyings whose volatilities are among the factors.</param>
internal sealed record DerivedState(
    IReadOnlyList<ListingState?> Listings, IReadOnlyDictionary<string, DerivedTerms?> Defined, IReadOnlyList<QuoteTapeState> Quotes, IReadOnlyList<string> Surfaces)
{
    /// <summary>What still holds for bars of another length.</summary>
    public DerivedState WithoutBars() => this with { Listings = [.. Listings.Select(listing => listing is null ? null : listing with { Opening = null })], Quotes = [] };
}
