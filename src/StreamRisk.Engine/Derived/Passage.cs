using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Derived;

/// <summary>The time that passes in the scenarios of one horizon. All its times are <see cref="MarketTime"/>.</summary>
/// <param name="close">The end of the last closed bar, as it is stamped.</param>
/// <param name="elapsed">By factor, the share of its day that is over. Null for scenarios that were drawn at the close.</param>
/// <param name="varianceOf">Of a factor's move over so many of its next bars.</param>
internal sealed class Passage(Market market, MarketTime clock, DateTime close, int horizon, double[]? elapsed, Func<int, int, double> varianceOf)
{
    private readonly Dictionary<(int? Factor, DateTime After), DateTime[]> closes = [];

    /// <summary>The horizon is the universe's next bars, and not each factor's own.</summary>
    public bool IsShared { get; init; }

    /// <summary>No time passes between bars.</summary>
    public bool SkipsClosures { get; init; }

    public int Bars => horizon;

    public DateTime EndFrom(int factor, DateTime now)
    {
        var ends = Closes(IsShared ? null : factor, factor, now);
        if (elapsed is not null)
        {
            return now + (ends[horizon] - ends[0]);
        }

        // Between closes, the horizon is still whole bars.
        var whole = now + horizon * market.Factors[factor].Calendar.Length.Span;
        return SkipsClosures || (now > LastClose(factor) && whole > ends[horizon - 1]) ? whole : ends[horizon - 1];
    }

    /// <summary>The share of the variance of a factor's move that comes before an expiry.</summary>
    public double ShareUntil(int factor, DateTime now, DateTime expiry)
    {
        if (expiry >= EndFrom(factor, now))
        {
            return 1;
        }

        var bars = Closes(factor, factor, now).Count(end => end <= expiry);
        return elapsed is null ? varianceOf(factor, Math.Min(bars, horizon)) / varianceOf(factor, horizon) : Math.Clamp((bars - elapsed[factor]) / horizon, 0, 1);
    }

    private DateTime LastClose(int factor) => clock.Of(close, market.Factors[factor].Calendar);

    // Within the day the first is today's, even if that market has closed already, or days have passed without a bar.
    private DateTime[] Closes(int? owner, int factor, DateTime now)
    {
        var last = LastClose(factor);
        var after = elapsed is not null && now.AddDays(-1) > last ? now.AddDays(-1) : last;
        return closes.TryGetValue((owner, after), out var known) ? known : Remember(owner, after);
    }

    private DateTime[] Remember(int? factor, DateTime after)
    {
        if (closes.Count > market.Factors.Count)
        {
            closes.Clear();
        }

        return closes[(factor, after)] = market.Clock.ClosesAfter(factor, after, horizon + 1);
    }
}
