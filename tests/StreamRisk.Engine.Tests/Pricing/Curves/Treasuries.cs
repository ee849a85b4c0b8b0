using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Tests.Pricing.Curves;

/// <summary>A made-up curve whose short end is negative.</summary>
internal static class Treasuries
{
    public static readonly DateOnly Today = new(2023, 10, 19);
    public static readonly Tenor[] Tenors = Parse("1M 6M 1Y 2Y 5Y 10Y 30Y");
    public static readonly double[] Quotes = [-0.005, -0.002, 0.004, 0.015, 0.03, 0.042, 0.045];

    public static Tenor[] Parse(string tenors) => [.. tenors.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => Tenor.Parse(name)!.Value)];

    public static QuotedCurve Curve(CurveQuotes kind) => QuotedCurve.Build(Today, kind, Tenors, Quotes).Curve!;

    /// <summary>A common level, and a little of each tenor's own.</summary>
    public static ReadOnlyMemory<float>[] Changes(int count, double deviation)
    {
        var rng = new Rng(3);
        var level = HeavyTails.Row(rng, count, deviation);
        return [.. Tenors.Select(_ => level.Zip(HeavyTails.Row(rng, count, deviation / 4), (common, own) => common + own).ToArray())];
    }

    /// <summary>One scenario's curve, built in double precision.</summary>
    public static ZeroCurve Moved(CurveQuotes kind, ReadOnlyMemory<float>[] changes, int scenario) =>
        QuotedCurve.Build(Today, kind, Tenors, [.. Quotes.Zip(changes, (quote, row) => quote + row.Span[scenario])]).Curve!.Zeros;
}
