using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Models.Risk;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Refits;

/// <summary>
/// The P&amp;L of one unit of each option's and bond's size in each scenario. Unlike a symbol's it changes with the prices, so a row is made
/// when a book needs it, and serves all books until the prices or the scenarios change.
/// </summary>
internal sealed class DerivedRows(Market market, ModelRole role)
{
    private readonly Dictionary<int, (Appraisal? Of, float[] Pnl)> rows = [];
    private FactorScenarios? scenarios;

    public FactorScenarios Scenarios => scenarios ?? throw new InvalidOperationException("No scenarios have been loaded.");

    /// <summary>The simple return of the rate that converts a listing's currency. It holds until the spare row is next used.</summary>
    public static ReadOnlySpan<float> ConversionIn(FactorScenarios scenarios, Listing listing)
    {
        Array.Clear(scenarios.Spare);
        foreach (var (factor, sign) in listing.Rates!)
        {
            scenarios.Add(factor, sign, scenarios.Spare);
        }

        RowKernels.ExpM1(scenarios.Spare);
        return scenarios.Spare;
    }

    public static bool Covers(FactorScenarios scenarios, Listing listing, Appraisal appraisal) =>
        appraisal.IsCoveredBy(scenarios) && listing.Converters.All(scenarios.Covers);

    public static void Write(FactorScenarios scenarios, Listing listing, Appraisal appraisal, Span<float> pnl)
    {
        appraisal.Revalue(scenarios, pnl);
        if (listing.Rates is [_, ..])
        {
            new Response(ToPrice: 1, ToRate: appraisal.Price, ToBoth: 1).Apply(pnl, ConversionIn(scenarios, listing));
        }
    }

    /// <summary>The rows that nobody asked for since the last time give their memory back.</summary>
    public void Load(ScenarioMatrix moves, double[] scales, Passage passage)
    {
        scenarios = (scenarios?.Count == moves.Count ? scenarios : new(market, moves.Count) { IsRough = role == ModelRole.Yardstick }).Load(moves, scales, passage);
        foreach (var (symbol, row) in rows.ToList())
        {
            if (row.Of is null || row.Pnl.Length != moves.Count)
            {
                rows.Remove(symbol);
            }
            else
            {
                rows[symbol] = (null, row.Pnl);
            }
        }
    }

    public float[] Of(Valuation valuation, int symbol)
    {
        var appraisal = valuation[symbol].Appraisal!;
        if (!rows.TryGetValue(symbol, out var row) || row.Of != appraisal)
        {
            row = (appraisal, row.Pnl ?? new float[Scenarios.Count]);
            rows.Remove(symbol);
            Write(Scenarios, valuation.Listings[symbol], appraisal, row.Pnl);
            rows[symbol] = row;
        }

        return row.Pnl;
    }
}
