using CsCheck;
using StreamRisk.Models.Seasonality;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Studies.Backtesting.Plans;

public class RowScheduleTests
{
    private static readonly DateTime Monday = new(2024, 3, 4, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>New York's hourly closes in UTC, over the change to summer time on 10 March.</summary>
    private static readonly DateTime[] Hourly =
        [.. from day in Enumerable.Range(0, 12) where day % 7 < 5 from hour in Enumerable.Range(day < 7 ? 15 : 14, 7)
            select Monday.AddDays(day).AddHours(hour)];

    [Fact]
    public void Daily_rows_have_no_time_of_day() =>
        Assert.All(Slots([.. Hourly.Select(time => time.Date).Distinct()]), slot => Assert.Equal(default, slot));

    [Fact]
    public void Slots_keep_their_place_through_daylight_saving() =>
        Assert.Equal(Hourly.Select((_, row) => (row % 7, 7)), Slots(Hourly).Select(slot => (slot.Index, slot.Count)));

    [Fact]
    public void The_first_row_of_a_session_spans_the_night_or_the_weekend() =>
        Assert.Equal([Gap.Overnight, Gap.None, Gap.Weekend], Slots(Hourly).Where((_, row) => row is 7 or 8 or 35).Select(slot => slot.Gap));

    [Fact]
    public void A_lunch_break_is_a_gap_of_its_own() => Assert.Equal(Gap.Break, Slots([.. Hourly.Where((_, row) => row % 7 != 3)])[3].Gap);

    [Fact]
    public void A_market_that_never_closes_goes_by_the_clock() =>
        Assert.Equal(new BarSlot(5, 24, Gap.None), Slots([.. Enumerable.Range(0, 100).Select(hour => Monday.AddHours(hour))])[30]);

    [Fact]
    public void The_forecast_at_the_last_close_covers_the_night() =>
        Assert.Equal(new BarSlot(0, 7, Gap.Overnight), new RowSchedule(Hourly).After(Hourly[^1]).Slot);

    [Theory]
    [InlineData(1, 100, true)]
    [InlineData(1_000, 20_000, true)]
    [InlineData(59_900, 60_100, false)]
    public void Ticks_are_told_from_bars_even_after_a_slow_start(int leastMilliseconds, int most, bool ticks)
    {
        var (rng, time) = (new Rng(1), Monday);
        DateTime[] rows = [.. Enumerable.Range(0, 30_000)
            .Select(row => time = time.AddMilliseconds(row < 1000 ? 60_000 : leastMilliseconds + rng.Next(most - leastMilliseconds)))];
        Assert.Equal(ticks, RowSchedule.AreTicks(rows));
    }

    [Fact]
    public void Each_row_ends_a_bar_that_begins_at_the_row_before() => Gen.Int[1, 200_000].Array[2, 60].ForAll(steps =>
    {
        var time = Monday;
        var rows = Array.ConvertAll(steps, step => time = time.AddSeconds(step));
        var schedule = new RowSchedule(rows);
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.True(
            schedule.TryLocate(pair.Second, out var bar) && (bar.Start, bar.End) == pair && bar == schedule.After(pair.First)
            && bar.Slot.Index >= 0 && bar.Slot.Index < Math.Max(bar.Slot.Count, 1)));
    });

    private static BarSlot[] Slots(DateTime[] rows)
    {
        var schedule = new RowSchedule(rows);
        return [.. rows.Select(row => schedule.After(row.AddTicks(-1)).Slot)];
    }
}
