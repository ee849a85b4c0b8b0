using MathNet.Numerics.Distributions;

namespace StreamRisk.Engine.Tests.Derived;

/// <summary>Prices as a textbook has them, apart from the code under test.</summary>
internal static class Textbook
{
    public static double Call(double spot, double strike, double days, double volatility, double rate = 0, double yield = 0)
    {
        if (days <= 0)
        {
            return Math.Max(spot - strike, 0);
        }

        var years = days / 365;
        var d1 = (Math.Log(spot / strike) + (rate - yield + volatility * volatility / 2) * years) / (volatility * Math.Sqrt(years));
        return spot * Math.Exp(-yield * years) * Normal.CDF(0, 1, d1) - strike * Math.Exp(-rate * years) * Normal.CDF(0, 1, d1 - volatility * Math.Sqrt(years));
    }

    public static double Put(double spot, double strike, double days, double volatility, double rate = 0, double yield = 0) =>
        Call(spot, strike, days, volatility, rate, yield) - spot * Math.Exp(-yield * Math.Max(days, 0) / 365) + strike * Math.Exp(-rate * Math.Max(days, 0) / 365);

    /// <summary>The 99% VaR of equally likely outcomes, by the usual interpolated quantile.</summary>
    public static double Var(IEnumerable<double> pnls)
    {
        var sorted = pnls.Order().ToArray();
        var place = 0.01 * (sorted.Length - 1);
        return -double.Lerp(sorted[(int)place], sorted[(int)place + 1], place - (int)place);
    }

    public static void Near(double expected, double? actual, double share = 1e-9) => Assert.Equal(expected, actual!.Value, Math.Max(Math.Abs(expected) * share, 1e-7));
}
