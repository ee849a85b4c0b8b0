using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>The verdicts and recommendations as <c>metrics.json</c> has them.</summary>
internal static class VerdictFields
{
    public static object Of(BookResult book, ModelRecord entry) => new
    {
        Book = book.Name,
        Model = entry.Label,
        Verdict = entry.Verdict.Grade,
        entry.Verdict.Reasons,
        entry.Verdict.RejectedAs,
        Faults = entry.Verdict.Objections.Select(objection => new
        {
            objection.Trial.Check,
            Confidence = objection.Trial.Confidence.Level,
            objection.Trial.Horizon,
            Direction = objection.Trial.Lean,
            objection.Trial.PValue,
            objection.AdjustedPValue,
            objection.Rejects,
            Reason = objection.Sentence,
        }),
    };

    public static object Of(TrialFamily family) => new { family.Count, FamilyWiseErrorRate = TrialFamily.ErrorRate };

    /// <param name="book">Null for all the books together.</param>
    public static object Of(Recommendation recommendation, string? book)
    {
        var advice = new Advice(recommendation);
        return new { Book = book, recommendation.Choice?.Model, Advice = advice.Headline, advice.Reasons, recommendation.Ranking };
    }
}
