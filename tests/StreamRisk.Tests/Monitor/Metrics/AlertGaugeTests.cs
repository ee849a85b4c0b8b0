using System.Globalization;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.Monitor.Metrics;

namespace StreamRisk.Tests.Monitor.Metrics;

public class AlertGaugeTests
{
    // New York trades from 14:30 to 21:00 UTC in January. Monday the 15th was a holiday.
    [Theory]
    [InlineData(60, "2024-01-12T15:00:10Z", "2024-01-12T15:05:00Z", 290)]
    [InlineData(60, "2024-01-12T20:59:50Z", "2024-01-15T18:00:00Z", 10)]
    [InlineData(60, "2024-01-12T20:59:50Z", "2024-01-16T14:30:20Z", 30)]
    [InlineData(86_400, "2024-01-12T21:00:05Z", "2024-01-16T15:30:00Z", 3600)]
    [InlineData(1, "2024-01-12T15:00:00Z", "2024-01-12T16:00:00Z", 3600)]
    public void A_feed_is_quiet_only_while_its_market_is_open(int barSeconds, string lastTick, string now, double seconds)
    {
        var schedule = MarketCalendars.Find("XNYS")!.Schedule(BarLength.Of(TimeSpan.FromSeconds(barSeconds)));
        Assert.Equal(seconds, ClockGauges.OpenTime(schedule, Utc(lastTick), Utc(now)).TotalSeconds);
    }

    // Sums of binomial terms over 20 periods. The alert fires under 0.0001.
    [Theory]
    [InlineData(0, 0.99, 1)]
    [InlineData(1, 0.99, 0.182093)]
    [InlineData(3, 0.99, 0.001004)]
    [InlineData(4, 0.99, 0.000043)]
    [InlineData(6, 0.95, 0.000329)]
    public void The_chance_of_a_cluster_is_the_binomial_tail(int exceptions, double confidence, double chance) =>
        Assert.Equal(chance, BookGauges.ChanceOfAtLeast(exceptions, confidence), 1e-6);

    private static DateTime Utc(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).UtcDateTime;
}
