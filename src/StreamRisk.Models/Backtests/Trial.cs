using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Backtests;

/// <summary>Which way a model errs: it states too little risk, or too much.</summary>
internal enum Lean { TooBold, TooCautious }

/// <summary>One test of one series of forecasts, whatever it found.</summary>
/// <param name="Check">The test's name, such as <c>coverage</c>.</param>
/// <param name="PValue">For a correct model it is at most u with a chance of at most u, in a sample of any size.</param>
/// <param name="Finding">What was seen, as a sentence without its full stop that can follow "Too bold:".</param>
internal sealed record Trial(string Check, Confidence Confidence, int Horizon, double PValue, Lean Lean, string Finding)
{
    public const string Coverage = "coverage", Clusters = "clusters", BreachSize = "es-ratio", Scale = "scale";

    /// <summary>The error is too small to reject a model for, however certain it is.</summary>
    public bool IsSlight { get; init; }

    /// <summary>The figure deserves a reservation, however uncertain it is.</summary>
    public bool IsStriking { get; init; }
}
