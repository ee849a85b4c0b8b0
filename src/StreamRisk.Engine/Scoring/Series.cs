using StreamRisk.Models.Backtests;

namespace StreamRisk.Engine.Scoring;

/// <summary>One series of scores of a book.</summary>
internal readonly record struct Series(string Model, int Horizon, double Confidence);

/// <summary>A copy of a trailing window.</summary>
internal sealed record TrailingScores(string Book, Series Series, Outcome[] Outcomes);
