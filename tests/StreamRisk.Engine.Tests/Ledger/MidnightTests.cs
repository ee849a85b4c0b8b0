using StreamRisk.Engine.Calendars;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Ledger;

public class MidnightTests
{
    [Theory]
    [InlineData(100)]
    [InlineData(50)]
    public void A_tick_at_the_very_midnight_of_a_split_is_no_gain_in_the_old_shares_or_the_new(double price)
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 100))) with { Schedule = new ContinuousSchedule(BarLength.Of(TimeSpan.FromHours(12))) });
        desk.Declare(day: 1, split: 2).Close(100).Close(price).Close(50);
        Assert.Equal([10_000, 10_000, 10_000], desk.Forecasts.Select(forecast => forecast.Value));
    }
}
