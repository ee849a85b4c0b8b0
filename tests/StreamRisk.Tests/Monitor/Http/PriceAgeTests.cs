using System.Globalization;
using StreamRisk.Monitor.Http;
using StreamRisk.Tests.Configuration;

namespace StreamRisk.Tests.Monitor.Http;

/// <summary>New York trades from 14:30 to 21:00 UTC, and 1 March 2024 is a Friday.</summary>
public class PriceAgeTests
{
    [Theory]
    [InlineData("1m", "2024-03-01T15:00Z", "2024-03-01T15:01Z", false)]
    [InlineData("1m", "2024-03-01T15:00Z", "2024-03-01T15:03Z", true)]
    [InlineData("1m", "2024-03-01T20:55Z", "2024-03-03T12:00Z", false)]
    [InlineData("1m", "2024-03-01T18:00Z", "2024-03-03T12:00Z", true)]
    [InlineData("1m", "2024-03-01T21:00Z", "2024-03-04T14:31Z", false)]
    [InlineData("1d", "2024-03-01T21:00Z", "2024-03-04T14:00Z", false)]
    [InlineData("1d", "2024-03-01T21:00Z", "2024-03-04T15:00Z", true)]
    [InlineData("1d", "2020-02-28T21:00Z", "2024-03-03T12:00Z", true)]
    [InlineData("1s", "2020-02-28T21:00Z", "2024-03-03T12:00Z", true)]
    public void A_price_is_old_once_its_market_has_traded_on_without_another(string bar, string price, string now, bool old) => Assert.Equal(old, Of(bar, price, now).Old);

    [Fact]
    public void Its_age_counts_closed_hours_too() => Assert.Equal(39 * 3600, Of("1d", "2024-03-01T21:00Z", "2024-03-03T12:00Z").AgeSeconds);

    private static PriceAge Of(string bar, string price, string now) => PriceAge.Of(
        DateTime.Parse(price, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal),
        Configs.Load(Configs.With("calendar: XNYS").Replace("1m", bar, StringComparison.Ordinal)).Universes[0].Settings,
        DateTime.Parse(now, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal));
}
