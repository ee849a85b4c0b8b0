namespace StreamRisk.MarketData.Cells;

/// <summary>What files and feeds share, so that both give the same ticks.</summary>
internal static class Prices
{
    public const string Range = "1e-30 to 1e30";

    /// <summary>The range holds any real price, and keeps the engine's products and ratios finite.</summary>
    public static bool IsUsable(double price) => price == 0 || Math.Abs(price) is >= 1e-30 and <= 1e30;

    /// <summary>Vendors send 0 or −1 for a side that is absent, so a quote with a zero, or with two signs, has no middle.</summary>
    public static bool HaveMiddle(double bid, double ask) => (bid > 0 && ask > 0) || (bid < 0 && ask < 0);

    public static double Middle(double bid, double ask) => bid + (ask - bid) / 2;
}
