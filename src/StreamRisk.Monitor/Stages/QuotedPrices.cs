using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Monitor.Stages;

internal static class QuotedPrices
{
    /// <exception cref="FieldException">An option or a bond with these terms cannot have this price.</exception>
    public static void Check(string field, double price, DerivedTerms? terms)
    {
        if (terms?.FaultOf(price) is { } fault)
        {
            throw new FieldException(field, fault, RejectReasons.BadPrice);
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
