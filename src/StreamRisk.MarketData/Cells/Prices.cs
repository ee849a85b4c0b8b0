namespace StreamRisk.MarketData.Cells;

/// <summary>What files and feeds share, so that both give the same ticks.</summary>
internal static class Prices
{
    public const string Range = "1e-30 to 1e30";

    /// <summary>The range holds any real price, and keeps the engine's products and ratios finite.</summary>
    public static bool IsUsable(double price) => price is >= 1e-30 and <= 1e30;

    public static double Middle(double bid, double ask) => bid + (ask - bid) / 2;
}
