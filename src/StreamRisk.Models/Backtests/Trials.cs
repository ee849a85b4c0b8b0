using StreamRisk.Models.Risk;
using static System.FormattableString;

namespace StreamRisk.Models.Backtests;

/// <summary>The tests that can reject a model in a backtest.</summary>
internal static class Trials
{
    /// <summary>Of forecasts whose periods do not overlap. None with fewer than <see cref="Fault.EnoughBars"/>.</summary>
    public static Trial[] Of(ReadOnlySpan<Outcome> outcomes, Confidence confidence, int horizon)
    {
        outcomes = Outcome.WithoutFlat(outcomes);
        var counts = BreachCounts.Of(outcomes);
        return counts.Bars < Fault.EnoughBars
            ? []
            : [Coverage(counts, confidence, horizon), Clusters(counts, confidence, horizon), BreachSize(outcomes, confidence, horizon)];
    }

    /// <summary>
    /// A correct model stands far above historical simulation once the market has turned wild. So a failed scale check is only as
    /// strong as the lack of breaches that bears it out, among the model's <paramref name="others"/>.
    /// </summary>
    public static Trial OfFailedScale(ScaleCheck scale, Confidence confidence, int horizon, IEnumerable<Trial> others)
    {
        var tooFew = others.Where(trial => trial is { Check: Trial.Coverage, Lean: Lean.TooCautious });
        var finding = Invariant($"the median VaR is {scale.Ratio:0.00} times that of historical simulation");
        return new(Trial.Scale, confidence, horizon, tooFew.Select(trial => trial.PValue).Append(1).Min(), Lean.TooCautious, finding) { IsStriking = true };
    }

    private static Trial Coverage(BreachCounts counts, Confidence confidence, int horizon)
    {
        var expected = counts.Bars * confidence.Tail;
        var lean = counts.Breaches > expected ? Lean.TooBold : Lean.TooCautious;
        var finding = Invariant($"the {Fault.Percent(confidence)} VaR was breached in {counts.Breaches:N0} of {counts.Bars:N0} periods, against {expected:0.#} expected");
        return new(Trial.Coverage, confidence, horizon, ExactTests.Coverage(counts.Breaches, counts.Bars, confidence), lean, finding);
    }

    private static Trial Clusters(BreachCounts counts, Confidence confidence, int horizon)
    {
        var finding = $"breaches of the {Fault.Percent(confidence)} VaR come in clusters, and {counts.N11} of {counts.Breaches} followed another";
        return new(Trial.Clusters, confidence, horizon, ExactTests.Clusters(counts), Lean.TooBold, finding);
    }

    private static Trial BreachSize(ReadOnlySpan<Outcome> outcomes, Confidence confidence, int horizon)
    {
        var ratio = EsRatio.Of(outcomes);
        var lean = ratio.Value < 1 ? Lean.TooCautious : Lean.TooBold;
        var p = ratio.Value is null ? 1 : ExcessBet.PValue(outcomes, lean);
        var finding = Invariant($"losses beyond the {Fault.Percent(confidence)} VaR, {ratio.Breaches:N0} in all, averaged {ratio.Value:0.00} times their forecast ES");
        return new(Trial.BreachSize, confidence, horizon, p, lean, finding)
        {
            IsSlight = !ratio.IsOutside(Tolerance.Doubtful.LowEsRatio, Tolerance.Doubtful.HighEsRatio),
            IsStriking = ratio.IsOutside(),
        };
    }
}
