using StreamRisk.Engine.Calendars;
using StreamRisk.Monitor.Http;

namespace StreamRisk.Tests.Monitor.Http;

public class HorizonNameTests
{
    [Theory]
    [InlineData(1, 86_400, "1 day")]
    [InlineData(10, 86_400, "10 days")]
    [InlineData(5, 60, "5 minutes")]
    [InlineData(12, 300, "1 hour")]
    [InlineData(24, 3600, "24 hours")]
    [InlineData(3, 30, "90 seconds")]
    public void A_horizon_is_named_in_the_largest_whole_unit(int bars, int seconds, string name) =>
        Assert.Equal(name, HorizonName.Of(bars, BarLength.Of(TimeSpan.FromSeconds(seconds))).Name);
}
