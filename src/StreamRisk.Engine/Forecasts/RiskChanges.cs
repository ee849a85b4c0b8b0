using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;

namespace StreamRisk.Engine.Forecasts;

/// <summary>A book's risk on the scenarios and prices of the last bar forecast.</summary>
/// <param name="Positions">What changed positions have made of it since.</param>
internal sealed record Baseline(Exposures Exposures, VarAndEs Risk, double[] MarginalVar, double[] MarginalEs, VarAndEs Positions);

internal sealed record RiskChangesState(IReadOnlyDictionary<string, Baseline> Books, double[] Volatilities);

/// <summary>
/// Splits the change between two bar forecasts. New positions are measured in full on the old scenarios and prices.
/// Prices and volatilities move little in one bar, so theirs are first-order terms in the old marginals.
/// </summary>
/// <param name="map">Of the factors.</param>
/// <param name="listings">Of all the listings.</param>
internal sealed class RiskChanges(RiskChangesState? saved, SymbolMap map, SymbolMap listings)
{
    private readonly Dictionary<string, Baseline> baselines =
        (from book in saved?.Books ?? new Dictionary<string, Baseline>()
         let moved = book.Value.Exposures.Move(listings)
         where moved is not null
         select (book.Key, book.Value with { Exposures = moved })).ToDictionary();

    private double[] volatilities = map.Move(saved?.Volatilities, 0);
    private double[] growth = [];

    /// <inheritdoc cref="Scoring.Scorer.Followed"/>
    public IEnumerable<int> Followed => baselines.Values.SelectMany(baseline => baseline.Exposures.Symbols);

    /// <summary>Before a bar closes, while the old scenarios and prices stand.</summary>
    public void MeasurePositions(Book book, Holdings holdings, Valuation valuation, HorizonScenarios scenarios)
    {
        var exposures = scenarios.Covered(holdings.At(valuation), valuation);
        if (baselines.TryGetValue(book.Name, out var before) && !exposures.SameAs(before.Exposures))
        {
            var after = Of(exposures, scenarios.Measure(exposures, valuation));
            baselines[book.Name] = after with { Positions = Minus(after.Risk, before.Risk) };
        }
    }

    /// <summary>After the new scenarios are drawn.</summary>
    public void MeasureVolatilities(Revaluation? scenarios)
    {
        double[] now = [.. volatilities.Select((_, symbol) => scenarios?.Covers(symbol) == true ? scenarios.Volatility(symbol) : 0)];
        (growth, volatilities) = ([.. now.Zip(volatilities, (after, before) => before > 0 ? after / before - 1 : 0)], now);
    }

    /// <summary>Null for a book's first forecast with a risk.</summary>
    public RiskChange? Explain(Book book, Exposures exposures, BookRisk? risk, Valuation valuation)
    {
        baselines.Remove(book.Name, out var before);
        var after = risk is null ? null : baselines[book.Name] = Of(exposures, risk);
        if (before is null || after is null)
        {
            return null;
        }

        VarAndEs byPrices = new(0, 0), byVolatility = new(0, 0);
        foreach (var (i, symbol) in before.Exposures.Symbols.Index())
        {
            var place = Array.BinarySearch(exposures.Symbols, symbol);
            var amount = place >= 0 ? exposures.Amounts[place] : 0;
            var isDerived = symbol >= growth.Length;
            var leading = isDerived ? valuation[symbol].Appraisal?.Leading : symbol;
            var scaled = leading is { } factor ? amount * growth[factor] : 0;
            byPrices = Add(byPrices, amount - before.Exposures.Amounts[i], before, i);
            byVolatility = Add(byVolatility, scaled, before, i);

            // An option keeps its size, and prices and time change the risk of a unit of it.
            if (isDerived && place >= 0)
            {
                byPrices = Add(Add(byPrices, amount, after, place), -amount - scaled, before, i);
            }
        }

        return new(before.Positions, byPrices, byVolatility, Minus(Minus(Minus(after.Risk, before.Risk), byPrices), byVolatility));
    }

    public RiskChangesState Save(BookTree books) => new(baselines.Where(book => books.Find(book.Key) is not null).ToDictionary(), volatilities);

    private static Baseline Of(Exposures exposures, BookRisk risk) => new(exposures, new(risk.Tails[^1].Var, risk.Tails[^1].Es), risk.MarginalVar, risk.MarginalEs, new(0, 0));

    private static VarAndEs Add(VarAndEs sum, double size, Baseline at, int place) => new(sum.Var + size * at.MarginalVar[place], sum.Es + size * at.MarginalEs[place]);

    private static VarAndEs Minus(VarAndEs a, VarAndEs b) => new(a.Var - b.Var, a.Es - b.Es);
}
