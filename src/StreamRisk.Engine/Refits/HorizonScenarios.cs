using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Refits;

/// <summary>
/// One model's scenarios over one horizon. For a book whose markets close on the way, the horizon is their own next bars:
/// Friday's forecast is for Monday. For a book with a market that stays open, it is the universe's next bars, in which a
/// closed market stands still.
/// </summary>
internal sealed class HorizonScenarios(UniverseSettings settings, Market market, Instruments instruments)
{
    private Revaluation? inSharedTime;
    private bool[] keepsPace = [];
    private bool timesDiffer;

    /// <summary>Each factor over its own next bars.</summary>
    public Revaluation InOwnTime { get; } = new(settings.Symbols.Count, settings.Confidences);

    public bool Covers(int symbol) => InOwnTime.Covers(symbol);

    public BookRisk Measure(Exposures exposures) => For(exposures).Measure(exposures.Symbols, exposures.Amounts);

    /// <summary>The same figures as <see cref="Measure"/>, without intervals and marginals.</summary>
    public BookRisk MeasureTails(Exposures exposures) => For(exposures).Measure(exposures.Symbols, exposures.Amounts, details: false);

    /// <summary>False with too little history.</summary>
    /// <param name="scales">By factor, what the day so far multiplies its moves by. Null for nothing.</param>
    public bool Draw(RollingModel model, int horizon, Standpoint from, double[]? scales)
    {
        var last = market.Closed!.Last;
        var outlooks = market.Clock.Ahead(last, horizon);
        if (model.Simulate([.. outlooks.Select(outlook => outlook.OwnBars)]) is not { } moves)
        {
            return false;
        }

        var own = new double[outlooks.Length];
        var shared = new double[outlooks.Length];
        var sharedVariances = ShareTime(model, outlooks, from.Elapsed);
        foreach (var (factor, outlook) in outlooks.Index())
        {
            var drawn = model.Variance(factor, outlook.OwnBars.Aggregate(default(TradingSpan), (span, slot) => span.Then(slot)));
            var owed = from.Day?[factor].IsPriced == true ? 0 : Owed(model, factor);
            var scale = scales?[factor] ?? 1;
            own[factor] = scale * Math.Sqrt((drawn + owed) / drawn);
            shared[factor] = sharedVariances[factor] == 0 ? 0 : scale * Math.Sqrt((sharedVariances[factor] + owed) / drawn);
        }

        var marks = instruments.At(from.Time).Marks;
        InOwnTime.Load(moves.Count, new ScenarioPricer(instruments.Listings, marks, moves, own).Price);
        timesDiffer = keepsPace.Contains(true) && !own.SequenceEqual(shared);
        if (timesDiffer)
        {
            inSharedTime ??= new(settings.Symbols.Count, settings.Confidences);
            inSharedTime.Load(moves.Count, new ScenarioPricer(instruments.Listings, marks, moves, shared).Price);
        }

        return true;
    }

    /// <summary>
    /// Finds the factors that keep pace with the universe, and gives the variance of each one's trading time within the horizon. As a
    /// day goes by, the day after the horizon takes its place.
    /// </summary>
    private double[] ShareTime(RollingModel model, Outlook[] outlooks, double[]? elapsed)
    {
        double[] Within(Outlook[] ahead) => [.. ahead.Select((outlook, factor) => outlook.Shared.Bars == 0 ? 0 : model.Variance(factor, outlook.Shared))];

        var variances = Within(outlooks);
        var longer = elapsed is null ? outlooks : market.Clock.Ahead(market.Closed!.Last, outlooks[0].OwnBars.Count + 1);
        keepsPace = Array.ConvertAll(longer, outlook => outlook.KeepsPace);
        if (elapsed is null)
        {
            return variances;
        }

        var later = Within(longer).Zip(Within(market.Clock.Ahead(market.Closed!.Last, 1)), (all, today) => all - today).ToArray();
        return [.. variances.Select((variance, factor) => variance + elapsed[factor] * (later[factor] - variance))];
    }

    /// <summary>The variance of the bars that a factor has missed, which its next price will make up for.</summary>
    private double Owed(RollingModel model, int factor) => market.Factors[factor].Log.Missed is { Bars: > 0 } missed
        ? model.Variance(factor, missed) * Math.Min(missed.Bars, Market.MostBarsOwed) / missed.Bars
        : 0;

    private Revaluation For(Exposures exposures) =>
        timesDiffer && exposures.Symbols.SelectMany(symbol => instruments.Listings[symbol].Drivers).Any(factor => keepsPace[factor]) ? inSharedTime! : InOwnTime;
}
