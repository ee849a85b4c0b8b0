using System.Numerics;

namespace StreamRisk.Pricing.Scenarios;

/// <summary>The P&amp;L of one unit of <see cref="Pricer.Size"/>, from the changes of its price and of its rate.</summary>
internal readonly record struct Response(double ToPrice, double ToRate, double ToBoth)
{
    public double Of(double price, double rate) => (ToPrice + ToBoth * rate) * price + ToRate * rate;

    /// <summary>Replaces each change of the price with the P&amp;L.</summary>
    public void Apply(Span<float> prices, ReadOnlySpan<float> rates)
    {
        var toPrice = new Vector<float>((float)ToPrice);
        var toRate = new Vector<float>((float)ToRate);
        var toBoth = new Vector<float>((float)ToBoth);
        var scenario = 0;
        for (; scenario + Vector<float>.Count <= prices.Length; scenario += Vector<float>.Count)
        {
            var rate = new Vector<float>(rates[scenario..]);
            var pnl = (toPrice + toBoth * rate) * new Vector<float>(prices[scenario..]) + toRate * rate;
            pnl.CopyTo(prices[scenario..]);
        }

        for (; scenario < prices.Length; scenario++)
        {
            prices[scenario] = (float)Of(prices[scenario], rates[scenario]);
        }
    }
}
