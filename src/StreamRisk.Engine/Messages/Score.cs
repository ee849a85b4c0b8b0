using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Engine.Messages;

/// <summary>A forecast beside what followed, over the period that ended at <paramref name="Time"/>.</summary>
/// <param name="Model">The label of the main model, if <paramref name="Main"/>, or of a challenger.</param>
/// <param name="Status">That model's, when it made the forecast.</param>
internal readonly record struct Score(string Book, string Model, bool Main, ModelStatus Status, int Horizon, Confidence Confidence, DateTime Time, Outcome Outcome)
{
    /// <summary>At either end of the period a position had an old price while its peers had moved on, so the P&amp;L is not the market's.</summary>
    public bool IsBlurred { get; init; }
}
