namespace StreamRisk.Files;

internal static class Quotes
{
    /// <summary>The price of a quote. Files and feeds share it, so that both give the same bits.</summary>
    public static double Middle(double bid, double ask) => bid + (ask - bid) / 2;
}
