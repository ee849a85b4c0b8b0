namespace StreamRisk.Contracts;

/// <summary>How much of today a forecast's model has seen, in a universe of daily bars.</summary>
/// <param name="Basis">One of <see cref="IntradayBases"/>.</param>
/// <param name="Through">The time of the last prices that the model has learned from. Null before the first close.</param>
public sealed record IntradayInfo(string Basis, DateTime? Through);

public static class IntradayBases
{
    /// <summary>The model has seen no price since the last close, and its scenarios are those of that close.</summary>
    public const string Close = "close";

    /// <summary>Today's moves have updated the model.</summary>
    public const string Today = "today";
}
