namespace StreamRisk.Models.Intraday;

/// <summary>An exponentially weighted mean that knows how much of its weight has been filled. The default is empty.</summary>
internal readonly record struct FadingMean(double Sum, double Weight)
{
    /// <param name="halfLives">The time that the value stands for.</param>
    public FadingMean With(double value, double halfLives)
    {
        var kept = double.Exp2(-halfLives);
        return new(kept * Sum + (1 - kept) * value, kept * Weight + 1 - kept);
    }

    /// <summary>After a time of which nothing is known.</summary>
    public FadingMean Faded(double halfLives)
    {
        var kept = double.Exp2(-halfLives);
        return new(kept * Sum, kept * Weight);
    }

    /// <summary>The mean, where this value stands for all the time that was not seen.</summary>
    public double FilledWith(double unseen) => Sum + (1 - Weight) * unseen;
}
