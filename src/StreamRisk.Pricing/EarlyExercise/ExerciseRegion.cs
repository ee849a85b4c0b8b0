namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>Where a put is exercised before its expiry. Each case has its own method of pricing.</summary>
internal enum ExerciseRegion
{
    /// <summary>Nowhere: the strike earns no interest, and no more than the underlying does.</summary>
    Empty,

    /// <summary>With no volatility, at a time that is known today.</summary>
    Foreseen,

    BelowBoundary,

    /// <summary>Between two boundaries: the rate is negative, and the yield is lower still.</summary>
    Band,
}
