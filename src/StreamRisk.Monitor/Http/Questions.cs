using StreamRisk.Contracts;
using StreamRisk.Engine;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;

namespace StreamRisk.Monitor.Http;

/// <param name="Trades">Changes of quantity, by symbol, option or bond.</param>
/// <param name="Universe">Needed only for a book that is in several.</param>
internal sealed record WhatIfRequest(string Book, IReadOnlyDictionary<string, double> Trades, string? Universe = null);

internal sealed record WhatIfAnswer(Forecast Before, Forecast After);

/// <summary>The routes that compute a forecast on the standing scenarios, and change nothing.</summary>
internal sealed class Questions(BookFinder finder)
{
    public Forecast Attribution(string? universe, string? book) => finder.Ask(universe, book, (engine, found) => engine.Inquiries.Attribute(found));

    public WhatIfAnswer WhatIf(JsonFields body)
    {
        body.RefuseAllBut("book", "trades", "universe");
        var request = new WhatIfRequest(body.Book(), body.Numbers("trades") ?? throw new FieldException("trades", "it is missing."), body.Text("universe"));
        return finder.Ask(request.Universe, request.Book, (engine, book) =>
        {
            foreach (var name in request.Trades.Keys)
            {
                CheckTraded(engine, name);
            }

            var (before, after) = engine.Inquiries.WhatIf(book, request.Trades);
            return new WhatIfAnswer(before, after);
        });
    }

    private static void CheckTraded(Universe engine, string name)
    {
        if (engine.Market.Symbols.TryGetValue(name, out var factor) && engine.Market.Factors[factor].Kind is not FactorKind.Price and var kind)
        {
            throw new FieldException($"trades.{name}", kind == FactorKind.Rate
                ? "this is a rate, which cannot be held. Trade a bond or a future on it."
                : "this is a volatility, which cannot be held. Trade an option or a future on it.");
        }

        if (!engine.Instruments.Knows(name))
        {
            throw new FieldException(
                $"trades.{name}", $"this is not a symbol of {engine.Settings.Name}, nor one of its options or bonds, nor the OCC symbol of an option on one of its symbols.");
        }

        // A slip in the year would otherwise be a trade that changes nothing.
        if (engine.Instruments.Derived.Catalogue.TermsOf(name)?.LastDay is { } last && last < DateOnly.FromDateTime(engine.Bars.ClosedThrough))
        {
            throw new FieldException($"trades.{name}", FormattableString.Invariant($"this ended on {last:yyyy-MM-dd}, and can no longer be traded."));
        }
    }
}
