using Microsoft.AspNetCore.Http;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Engine;
using StreamRisk.Engine.Books;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Monitor.Http;

/// <param name="Trades">Changes of quantity, by symbol.</param>
/// <param name="Universe">Needed only for a book that is in several.</param>
internal sealed record WhatIfRequest(string Book, IReadOnlyDictionary<string, double> Trades, string? Universe = null);

internal sealed record WhatIfAnswer(Forecast Before, Forecast After);

/// <param name="Shocks">Simple returns, by symbol: −0.05 is a fall of 5%.</param>
/// <param name="Conditional">Whether the other symbols move as the model says that they would.</param>
internal sealed record StressRequest(string Book, IReadOnlyDictionary<string, double> Shocks, bool Conditional = false, string? Universe = null);

/// <summary>The routes that compute an answer on the standing scenarios, and change nothing.</summary>
internal sealed class Questions(BookFinder finder, MonitorSettings settings)
{
    private const double LargestShock = 100;

    public Forecast Attribution(string? universe, string? book) => Ask(universe, book, (engine, found) => engine.Inquiries.Attribute(found));

    public WhatIfAnswer WhatIf(JsonFields body)
    {
        RefuseOthers(body, "book", "trades", "universe");
        var request = new WhatIfRequest(BookOf(body), body.Numbers("trades") ?? throw new FieldException("trades", "it is missing."), body.Text("universe"));
        return Ask(request.Universe, request.Book, (engine, book) =>
        {
            CheckSymbols(engine, "trades", request.Trades);
            var (before, after) = engine.Inquiries.WhatIf(book, request.Trades);
            return new WhatIfAnswer(before, after);
        });
    }

    public StressResult Stress(JsonFields body)
    {
        RefuseOthers(body, "book", "shocks", "conditional", "universe");
        var shocks = body.Numbers("shocks") is { Count: > 0 } given ? given : throw new FieldException("shocks", "at least one symbol and its return are expected.");
        if (shocks.FirstOrDefault(shock => !IsShock(shock.Value, shock.Key, body.Text("universe"))).Key is { } symbol)
        {
            throw new FieldException(
                $"shocks.{symbol}",
                $"a simple return above -1 and up to {LargestShock} is expected: -0.05 is a fall of 5%. Only a symbol with moves: absolute may fall further.");
        }

        var request = new StressRequest(BookOf(body), shocks, body.Flag("conditional") ?? false, body.Text("universe"));
        return Ask(request.Universe, request.Book, (engine, book) =>
        {
            CheckSymbols(engine, "shocks", request.Shocks);
            return engine.Inquiries.Stress(new("request", request.Shocks, request.Conditional), book);
        });
    }

    private bool IsShock(double size, string symbol, string? universe)
    {
        var holders = settings.Universes.Select(each => each.Settings).Where(each => (universe is null || each.Name == universe) && each.Symbols.Contains(symbol));
        return Math.Abs(size) <= LargestShock && (size > -1 || holders.All(each => each.Of(symbol).Moves == Movement.Absolute));
    }

    private static string BookOf(JsonFields body) => body.Text("book") ?? throw new FieldException("book", "it is missing.");

    // A misspelt field would otherwise give the answer to another question.
    private static void RefuseOthers(JsonFields body, params string[] known)
    {
        if (body.Names.Except(known).FirstOrDefault() is { } other)
        {
            throw new FieldException(other, $"there is no such field. There are: {string.Join(", ", known)}.");
        }
    }

    private static void CheckSymbols(Universe engine, string field, IReadOnlyDictionary<string, double> bySymbol)
    {
        if (bySymbol.Keys.FirstOrDefault(symbol => !engine.Market.Symbols.ContainsKey(symbol)) is { } unknown)
        {
            throw new FieldException($"{field}.{unknown}", $"this is not a symbol of {engine.Settings.Name}.");
        }
    }

    private T Ask<T>(string? universe, string? book, Func<Universe, Book, T> question) => finder.One(universe, book).Read(engine => engine.HasPrices
        ? question(engine, engine.Books.Find(book!)!)
        : throw new BookException(StatusCodes.Status503ServiceUnavailable, "The book's universe has had no price yet."));
}
