using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Innovations;

/// <summary>
/// The log likelihood that every t model shares, and its slopes. For each x, v = Gain × x + Offset, and u = v ξ below zero or v / ξ above;
/// u has the density Γ((ν + 1)/2) / (Γ(ν/2) √(π Spread)) × (1 + u² / Spread)^−(ν + 1)/2.
/// </summary>
internal struct StudentKernel
{
    public double Gain, Offset, Xi, Spread, Nu;

    /// <summary>Also writes the slope in each x to <paramref name="scores"/>, which may be <paramref name="values"/> itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double LogLikelihood(LaneSeries layout, ReadOnlySpan<Vector512<double>> values, Span<Vector512<double>> scores, out StudentKernel slopes)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            return ScalarLogLikelihood(layout, MemoryMarshal.Cast<Vector512<double>, double>(values), LaneSeries.Cells(scores), out slopes);
        }

        var logs = new LogSum();
        Vector512<double> gain = Vector512.Create(Gain), offset = Vector512.Create(Offset), toScore = Vector512.Create(-(Nu + 1) * Gain);
        Vector512<double> below = Vector512.Create(Xi * Xi / Spread), above = Vector512.Create(1 / (Xi * Xi * Spread));
        Vector512<double> pulls = default, pullsByValue = default, pullsByDistance = default;
        for (var step = 0; step < values.Length; step++)
        {
            var x = values[step];
            var v = (x * gain + offset) & layout.Observed(step);
            var weighted = v * Vector512.ConditionalSelect(Vector512.LessThan(v, Vector512<double>.Zero), below, above);
            var term = weighted * v + Vector512<double>.One;
            var pull = weighted / term;
            logs.Add(term);
            pulls += pull;
            pullsByValue += pull * x;
            pullsByDistance += pull * Vector512.Abs(v);
            scores[step] = pull * toScore;
        }

        return Total(layout.Count, logs.Total(), Vector512.Sum(pulls), Vector512.Sum(pullsByValue), Vector512.Sum(pullsByDistance), out slopes);
    }

    /// <summary>The same one value at a time, for a runtime that would have to emulate the vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double ScalarLogLikelihood(LaneSeries layout, ReadOnlySpan<double> values, Span<double> scores, out StudentKernel slopes)
    {
        var logs = new ScalarLogSum();
        double pulls = 0, pullsByValue = 0, pullsByDistance = 0;
        ReadOnlySpan<double> weights = [1 / (Xi * Xi * Spread), Xi * Xi / Spread];
        foreach (var place in layout.Places)
        {
            double x = values[place], v = x * Gain + Offset, weighted = v * weights[v < 0 ? 1 : 0], term = weighted * v + 1, pull = weighted / term;
            logs.Add(term);
            pulls += pull;
            pullsByValue += pull * x;
            pullsByDistance += pull * Math.Abs(v);
            scores[place] = -(Nu + 1) * Gain * pull;
        }

        return Total(layout.Count, logs.Total(), pulls, pullsByValue, pullsByDistance, out slopes);
    }

    /// <summary>ln Γ((ν + 1)/2) − ln Γ(ν/2) and its slope in ν, by Stirling's series. Two log gammas and two digammas would cost a fifth of a gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static double LogGammaRatio(double nu, out double slope)
    {
        const double SeriesHolds = 24;
        var (product, shifts) = (1.0, 0.0);
        for (; nu < SeriesHolds; nu += 2)
        {
            var inverse = 1 / (nu * (nu + 1));
            (product, shifts) = (product * nu * nu * inverse, shifts + inverse);
        }

        var square = 1 / (nu * nu);
        slope = shifts + 0.5 / nu + square * (1.0 / 4 + square * (-1.0 / 8 + square * (1.0 / 4 + square * (-17.0 / 16 + square * 31 / 4))));
        var series = -1.0 / 4 + square * (1.0 / 24 + square * (-1.0 / 20 + square * (17.0 / 112 - square * 31 / 36)));
        return Math.Log(product * Math.Sqrt(nu / 2)) + series / nu;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Total(double count, double logTotal, double pulls, double pullsByValue, double pullsByDistance, out StudentKernel slopes)
    {
        var logRatio = LogGammaRatio(Nu, out var ratioSlope);
        slopes.Gain = -(Nu + 1) * pullsByValue;
        slopes.Offset = -(Nu + 1) * pulls;
        slopes.Xi = (Nu + 1) * pullsByDistance / Xi;
        slopes.Spread = -(count + Gain * slopes.Gain + Offset * slopes.Offset) / (2 * Spread);
        slopes.Nu = count * ratioSlope - logTotal / 2;
        return count * (logRatio - Math.Log(Math.PI * Spread) / 2) - (Nu + 1) / 2 * logTotal;
    }
}
