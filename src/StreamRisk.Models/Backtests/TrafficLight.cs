using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Backtests;

internal enum BaselZone { Green, Yellow, Red }

/// <summary>The Basel Committee's zones (1996), by the chance of at most this many breaches from a correct model.</summary>
internal static class TrafficLight
{
    /// <summary>The length of the regulatory sample.</summary>
    public const int Year = 250;

    /// <summary>The zones are defined for the 99% VaR of one bar, and for no other.</summary>
    public static bool AppliesTo(Confidence confidence, int horizon) => confidence == Confidence.Of(0.99) && horizon == 1;

    /// <summary>No breach is green even in a sample so short that this is all but certain.</summary>
    public static BaselZone Zone(int breaches, int bars, Confidence confidence) =>
        breaches == 0 ? BaselZone.Green : TailProbability.BinomialAtMost(breaches, bars, confidence.Tail) switch
        {
            < 0.95 => BaselZone.Green,
            < 0.9999 => BaselZone.Yellow,
            _ => BaselZone.Red,
        };
}
