namespace StreamRisk.Engine.Journal;

/// <summary>
/// Which of a symbol's ticks are kept: the last in each tenth of a second and, of one second's, only the first two and the last.
/// So a trade finds the very price that it followed unless ticks are dense, and a dense feed costs three prices a second.
/// </summary>
internal static class PriceCells
{
    public const int MostInASecond = 3;

    /// <summary>Like a bar, a tenth of a second includes its end.</summary>
    public static bool ShareTenth(long one, long other) => (one - 1) / (TimeSpan.TicksPerSecond / 10) == (other - 1) / (TimeSpan.TicksPerSecond / 10);

    public static bool ShareSecond(long one, long other) => (one - 1) / TimeSpan.TicksPerSecond == (other - 1) / TimeSpan.TicksPerSecond;
}
