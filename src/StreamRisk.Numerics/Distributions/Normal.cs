using MathNet.Numerics;

namespace StreamRisk.Numerics.Distributions;

/// <summary>The standard normal distribution, with full relative accuracy in the lower tail.</summary>
internal static class Normal
{
    public static double Pdf(double z) => Math.Exp(LogPdf(z));

    public static double LogPdf(double z) => -0.5 * z * z - Constants.LogSqrt2Pi;

    public static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    /// <summary>Infinite at 0 and 1.</summary>
    public static double Quantile(double p) => p is >= 0 and <= 1 ? -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p) : double.NaN;
}
