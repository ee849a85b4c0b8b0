using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Tests.Calendars;

public class ContinuousScheduleTests
{
    private static readonly DateTime Noon = new(2024, 3, 5, 12, 0, 0, DateTimeKind.Utc);
    private static readonly ContinuousSchedule Minutes = new(BarLength.Of(TimeSpan.FromMinutes(1)));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(-1, 0)]
    public void A_bar_holds_its_end_but_not_its_start(int ticksAfterNoon, int minutesAfterNoon)
    {
        Assert.True(Minutes.TryLocate(Noon.AddTicks(ticksAfterNoon), out var bar));
        Assert.Equal(Noon.AddMinutes(minutesAfterNoon), bar.End);
    }

    [Fact]
    public void A_length_that_does_not_divide_the_day_is_cut_at_midnight() =>
        Assert.Equal(Noon.AddHours(12), new ContinuousSchedule(BarLength.Of(TimeSpan.FromHours(7))).After(Noon.AddHours(10)).End);
}
