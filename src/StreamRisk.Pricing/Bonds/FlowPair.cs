using StreamRisk.Pricing.Curves;

namespace StreamRisk.Pricing.Bonds;

/// <summary>
/// Two payments that stand for all those between two neighbouring pillars. They keep the first four moments of their values in time, as
/// Gauss's rule does, and so have exactly the same value and duration by each pillar.
/// </summary>
internal readonly record struct FlowPair(DiscountedFlow Earlier, DiscountedFlow Later)
{
    private const double LongestSpan = 10;

    /// <summary>Writes the pairs for payments that run from the last to the first, and returns their number.</summary>
    public static int Condense(ReadOnlySpan<DiscountedFlow> flows, ReadOnlySpan<double> pillars, Span<FlowPair> into)
    {
        var count = 0;
        while (!flows.IsEmpty)
        {
            var latest = flows[0].Years;
            var lower = pillars[Blend.At(pillars, latest).Lower];
            var earliest = Math.Max(lower < latest ? lower : 0, latest - LongestSpan);
            var length = 1;
            while (length < flows.Length && flows[length].Years >= earliest)
            {
                length++;
            }

            into[count++] = length <= 2 ? new(length == 2 ? flows[1] : flows[0] with { Value = 0 }, flows[0]) : Matching(flows[..length]);
            flows = flows[length..];
        }

        return count;
    }

    private static FlowPair Matching(ReadOnlySpan<DiscountedFlow> flows)
    {
        var total = Moment(flows, centre: 0, power: 0);
        var mean = Moment(flows, centre: 0, power: 1) / total;
        var variance = Moment(flows, mean, power: 2) / total;
        var lean = 0.5 * Moment(flows, mean, power: 3) / total / variance;
        var reach = Math.Sqrt(lean * lean + variance);
        var laterShare = 0.5 * (1 - lean / reach);
        return new(new(total * (1 - laterShare), mean + lean - reach), new(total * laterShare, mean + lean + reach));
    }

    private static double Moment(ReadOnlySpan<DiscountedFlow> flows, double centre, int power)
    {
        var sum = 0.0;
        foreach (var flow in flows)
        {
            sum += flow.Value * Math.Pow(flow.Years - centre, power);
        }

        return sum;
    }
}
