using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Monitor.Stages;

internal static class QuotedPrices
{
    // A bond's price beyond these is for a face value of 1, or is the whole amount.
    private const double LeastCouponBondPrice = 2;
    private const double GreatestBondPrice = 500;

    /// <exception cref="FieldException">An option or a bond with these terms cannot have this price.</exception>
    public static void Check(string field, double price, DerivedTerms? terms)
    {
        if (terms is OptionTerms && price < 0)
        {
            throw new FieldException(field, "the premium of an option is expected, which is not below zero, even for a sale.", RejectReasons.BadPrice);
        }

        if (terms is BondTerms bond && (price <= (bond.Coupon > 0 ? LeastCouponBondPrice : 0) || price > GreatestBondPrice))
        {
            throw new FieldException(field, "the clean price of a bond is expected, for a face value of 100, such as 98.5.", RejectReasons.BadPrice);
        }
    }

    /// <exception cref="FieldException">In one of these universes the symbol cannot have this price.</exception>
    public static void Check(string field, double price, string symbol, IEnumerable<UniverseSettings> universes)
    {
        if (universes.Any(universe => universe.Symbols.Contains(symbol) && !universe.Of(symbol).Moves.Allows(price)))
        {
            throw new FieldException(field, "a price above zero is expected, unless the symbol has moves: absolute under instruments.", RejectReasons.BadPrice);
        }
    }
}
