using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Tests.Studies.Backtesting.Results;

public class AttributionTrailTests
{
    [Fact]
    public void A_long_run_keeps_evenly_spaced_forecasts_and_the_last()
    {
        var trail = new AttributionTrail(positions: 5);
        for (var day = 0; day < 5000; day++)
        {
            trail.Add(new()
            {
                Id = "",
                Kind = "bar",
                Universe = "u",
                Book = "b",
                AsOf = DateTime.UnixEpoch.AddDays(day),
                Currency = "USD",
                Model = new("hs", 0, "ok")
            });
        }

        Assert.Equal([.. Enumerable.Range(0, 625).Select(sample => 8 * sample), 4999],
            trail.Samples.Select(forecast => (forecast.AsOf - DateTime.UnixEpoch).Days));
    }
}
