using StreamRisk.Engine.Bars;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Tests.Monitor.Readiness;

public class BarWatchTests
{
    private static readonly DateTime End = new(2024, 3, 5, 12, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void A_silent_partition_beside_a_busy_one_stalls_the_bar_after_the_limit() =>
        Assert.Equal(32, FirstStall(second => Open(new("t", 0, End.AddSeconds(second), second), new("t", 1, End.AddSeconds(-5)))));

    [Fact]
    public void It_stalls_it_too_when_the_busy_one_falls_silent_and_neither_becomes_idle() =>
        Assert.Equal(34, FirstStall(_ => Open(new("t", 0, End.AddSeconds(5), 7), new("t", 1, End.AddSeconds(-5)))));

    [Fact]
    public void A_feed_that_is_a_quarter_of_an_hour_behind_another_but_moves_stalls_nothing() =>
        Assert.Null(FirstStall(second => Open(new("t", 0, End.AddSeconds(second), second), new("delayed", 0, End.AddSeconds(second - 900), second))));

    [Fact]
    public void A_partition_that_stays_far_behind_the_live_ones_of_its_topic_stalls_the_bars_though_it_moves() =>
        Assert.Equal(32, FirstStall(second => Open(new("t", 0, End.AddSeconds(second), second), new("t", 1, End.AddSeconds(second - 900), second))));

    [Fact]
    public void A_partition_that_works_off_a_backlog_stalls_nothing() =>
        Assert.Null(FirstStall(second => Open(new("t", 0, End.AddSeconds(second), second), new("t", 1, End.AddSeconds(Math.Min(10 * second - 900, second)), second))));

    [Fact]
    public void Ticks_whose_times_stand_still_stall_the_bar_after_its_length_and_the_limit() =>
        Assert.Equal(91, FirstStall(second => Open(new Source("t", 0, End.AddSeconds(-5), second))));

    [Fact]
    public void A_quiet_market_stalls_nothing() => Assert.Null(FirstStall(_ => Open(new Source("t", 0, End.AddSeconds(-5), 7))));

    [Fact]
    public void A_fit_that_never_ends_stalls_the_bar() => Assert.Equal(121, FirstStall(_ => new(End, ForecastOwed: true, null, End, [])));

    private static BarStanding Open(params Source[] sources) => new(End.AddMinutes(-1), ForecastOwed: false, End, sources.Min(source => source.Watermark), sources);

    private static int? FirstStall(Func<int, BarStanding> standing)
    {
        var watch = new BarWatch(TimeSpan.FromMinutes(1), new(Bars: TimeSpan.FromSeconds(30), IdleAfter: TimeSpan.FromSeconds(3)));
        return Enumerable.Range(0, 600).Cast<int?>().FirstOrDefault(second => watch.Look(standing(second!.Value), End.AddSeconds(second.Value)) is { Stalled: true });
    }
}
