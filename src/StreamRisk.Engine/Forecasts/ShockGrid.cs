using StreamRisk.Engine.Books;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Fixed stress tests of one book on one valuation, so that each option is marked once. It holds for one read of the engine.</summary>
internal sealed class ShockGrid
{
    private readonly Stresses stresses;
    private readonly Valuation valuation;
    private readonly Exposures priced;

    public ShockGrid(Assessment assessment, Book book)
    {
        var holdings = book.HoldingsAt(assessment.Moment);
        valuation = assessment.Valuation;
        stresses = assessment.Drawing.Stresses;
        priced = holdings.At(valuation);
        LeftOut = assessment.Stress(stresses.Prepare(Test([], price: 0), valuation), book).MissingSymbols;
        Derived = priced.Symbols.Count(symbol => valuation.Listings[symbol].Derived is not null);
        var held = holdings.WithoutFlat().Symbols.Select(UnderlyingOf).ToHashSet();
        Underlyings = [.. valuation.Prices.Market.Factors.Where(factor => held.Contains(factor.Name) && factor.Kind == FactorKind.Price).Select(factor => factor.Name)];
    }

    /// <summary>The symbols that the book holds, or holds an option on.</summary>
    public IReadOnlyList<string> Underlyings { get; }

    /// <summary>The number of options and bonds that a cell may have to price.</summary>
    public int Derived { get; }

    /// <summary>The positions that cannot be valued. Null if there is none.</summary>
    public IReadOnlyList<string>? LeftOut { get; }

    /// <summary>For one shock to the prices of these symbols, the P&amp;L with each shock to the volatilities of the options on them.</summary>
    public double?[] Row(IReadOnlyList<string> symbols, double price, IReadOnlyList<double> volatilities)
    {
        if (priced.Symbols is [] && LeftOut is not null)
        {
            return new double?[volatilities.Count];
        }

        var shocked = symbols.ToHashSet();
        var test = Test(symbols, price);
        var inside = priced.Where(symbol => shocked.Contains(UnderlyingOf(symbol)));

        // The others move too if one of the symbols converts their currency.
        var others = Pnl(test, priced.Where(symbol => !shocked.Contains(UnderlyingOf(symbol))));
        return [.. volatilities.Select(volatility => others + Pnl(test with { Volatility = volatility }, inside))];
    }

    private static StressTest Test(IEnumerable<string> symbols, double price) => new("grid", symbols.ToDictionary(symbol => symbol, _ => price));

    private string UnderlyingOf(int symbol) => valuation.Listings[symbol].Derived?.Underlying ?? valuation.Listings[symbol].Name;

    private double? Pnl(StressTest test, Exposures exposures) => stresses.Prepare(test, valuation).Apply(exposures, valuation, leftOut: null).Pnl;
}
