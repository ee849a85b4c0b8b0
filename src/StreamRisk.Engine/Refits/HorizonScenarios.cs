using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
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
internal sealed class HorizonScenarios(UniverseSettings settings, Market market, Instruments instruments, ModelRole role)
{
    private readonly DerivedRows derivedInOwnTime = new(market, role);
    private readonly DerivedRows derivedInSharedTime = new(market, role);
    private ScenarioMatrix? drawn;
    private Revaluation? inSharedTime;
    private bool[] keepsPace = [];
    private bool timesDiffer;

    /// <summary>Each factor over its own next bars.</summary>
    public Revaluation InOwnTime { get; } = new(settings.Symbols.Count, settings.Confidences);

    /// <summary>Those of these positions that it has scenarios for.</summary>
    public Exposures Covered(Exposures priced, Valuation valuation) => priced.Where(symbol => valuation[symbol].Appraisal is { } appraisal
        ? DerivedRows.Covers(derivedInOwnTime.Scenarios, valuation.Listings[symbol], appraisal)
        : InOwnTime.Covers(symbol));

    public BookRisk Measure(Exposures exposures, Valuation valuation) => Measure(exposures, valuation, details: true);

    /// <summary>The same figures as <see cref="Measure(Exposures, Valuation)"/>, without intervals and marginals.</summary>
    public BookRisk MeasureTails(Exposures exposures, Valuation valuation) => Measure(exposures, valuation, details: false);

    /// <summary>The moves of the factors on which these positions are measured.</summary>
    public FactorScenarios FactorsFor(Exposures exposures) => (SharesTime(exposures) ? derivedInSharedTime : derivedInOwnTime).Scenarios;

    /// <summary>False with too little history.</summary>
    /// <param name="scales">By factor, what the day so far multiplies its moves by. Null for nothing.</param>
    public bool Draw(RollingModel model, int horizon, Standpoint from, double[]? scales)
    {
        var last = market.Closed!.Last;
        var outlooks = market.Clock.Ahead(last, horizon);
        if (model.SimulateInto(drawn, [.. outlooks.Select(outlook => outlook.OwnBars)]) is not { } moves)
        {
            return false;
        }

        double VarianceOf(int factor, int bars) =>
            bars == 0 ? 0 : model.Variance(factor, outlooks[factor].OwnBars.Take(bars).Aggregate(default(TradingSpan), (span, slot) => span.Then(slot)));

        drawn = moves;
        var own = new double[outlooks.Length];
        var shared = new double[outlooks.Length];
        var sharedVariances = ShareTime(model, outlooks, from.Elapsed);
        foreach (var (factor, outlook) in outlooks.Index())
        {
            var usual = VarianceOf(factor, outlook.OwnBars.Count);
            var owed = from.Day?[factor].IsPriced == true ? 0 : Owed(model, factor);
            var scale = scales?[factor] ?? 1;
            own[factor] = scale * Math.Sqrt((usual + owed) / usual);
            shared[factor] = sharedVariances[factor] == 0 ? 0 : scale * Math.Sqrt((sharedVariances[factor] + owed) / usual);
        }

        foreach (var (index, factor) in market.Factors.Index().Where(each => each.Item.Kind == FactorKind.Volatility && model.Spec.IsFitted()))
        {
            VolatilityBounds.Apply(moves.Rows[index], own[index], factor, from.Time, horizon * settings.Schedule.Length.Span.TotalDays);
        }

        // A model that knows no nights moves prices by one bar over a night, so no more time may pass.
        var skipsClosures = !settings.Schedule.Length.IsDaily && !model.Spec.AdjustsForSeasons();
        Passage PassageOf(bool isShared) => new(market, instruments.Time, last.End, horizon, from.Elapsed, VarianceOf) { IsShared = isShared, SkipsClosures = skipsClosures };

        var marks = instruments.At(from.Time);
        InOwnTime.Load(moves.Count, new ScenarioPricer(marks, moves, own).Price);
        derivedInOwnTime.Load(moves, own, PassageOf(isShared: false));
        timesDiffer = keepsPace.Contains(true) && !own.SequenceEqual(shared);
        if (timesDiffer)
        {
            inSharedTime ??= new(settings.Symbols.Count, settings.Confidences);
            inSharedTime.Load(moves.Count, new ScenarioPricer(marks, moves, shared).Price);
            derivedInSharedTime.Load(moves, shared, PassageOf(isShared: true));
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

    private BookRisk Measure(Exposures exposures, Valuation valuation, bool details)
    {
        var (revaluation, derived) = SharesTime(exposures) ? (inSharedTime!, derivedInSharedTime) : (InOwnTime, derivedInOwnTime);
        float[][] further = exposures.Symbols is [.., var last] && instruments.IsDerived(last)
            ? [.. exposures.Symbols.Where(instruments.IsDerived).Select(symbol => derived.Of(valuation, symbol))]
            : [];
        return revaluation.Measure(exposures.Symbols, exposures.Amounts, details, further);
    }

    private bool SharesTime(Exposures exposures) =>
        timesDiffer && exposures.Symbols.SelectMany(symbol => instruments.Listings[symbol].Drivers).Any(factor => keepsPace[factor]);
}
