using StreamRisk.Models.Backtests;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>A test that speaks against a model: enough to reject it, or else for a reservation.</summary>
/// <param name="AdjustedPValue">With allowance for all the tests of the run. Null for a test that can never reject.</param>
internal sealed record Objection(Trial Trial, double? AdjustedPValue, bool Rejects)
{
    public string Sentence
    {
        get
        {
            var lean = Rejects ? $"Too {Adjective(Trial.Lean)}" : $"Perhaps too {Adjective(Trial.Lean)}";
            var periods = Trial.Horizon > 1 ? $" over {Trial.Horizon} bars" : "";
            var allowing = AdjustedPValue is { } adjusted ? $"; {Fault.P(adjusted)} allowing for all the run's tests" : "";
            return $"{lean}{periods}: {Trial.Finding} ({Fault.P(Trial.PValue)}{allowing}).";
        }
    }

    public static string Adjective(Lean lean) => lean == Lean.TooBold ? "bold" : "cautious";
}
