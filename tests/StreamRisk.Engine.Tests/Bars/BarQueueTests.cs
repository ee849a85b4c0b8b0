using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Tests.Bars;

public class BarQueueTests
{
    private const double Years = 1e8;
    private readonly Desk output = new(Desk.Minutes("A B"));
    private readonly BarQueue queue = new(Desk.Minutes("A B"), null, new SymbolMap([], ["A", "B"]));

    [Fact]
    public void A_bar_waits_for_a_partition_that_lags()
    {
        Report(0, watermark: 6000, tick: 30);
        Report(1, watermark: 60, tick: 20);
        Assert.False(queue.CanClose);
        Report(1, watermark: 61, tick: 59, price: 7);
        Assert.Equal([1, 7], queue.Close().Prices);
    }

    [Fact]
    public void An_empty_partition_stalls_nothing_once_it_is_found_empty_after_the_others()
    {
        Report(0, watermark: 100, tick: 30);
        Report(1, idleAt: 1);
        Assert.False(queue.CanClose);
        Report(1, idleAt: 2);
        Assert.True(queue.CanClose);
    }

    [Fact]
    public void The_last_bar_of_old_data_closes_when_the_market_goes_quiet()
    {
        Report(0, watermark: 28, tick: 30, at: Years);
        Report(0, idleAt: Years + 3);
        Report(1, idleAt: Years + 3);
        Assert.True(queue.CanClose);
    }

    [Theory]
    [InlineData(61, false)]
    [InlineData(63, true)]
    public void A_quiet_live_bar_closes_only_when_the_clock_has_passed_its_end_and_the_lateness(double now, bool closes)
    {
        Report(0, watermark: 28, tick: 30, at: 30);
        Report(0, idleAt: now);
        Report(1, idleAt: now);
        Assert.Equal(closes, queue.CanClose);
    }

    [Fact]
    public void An_old_word_of_idleness_from_a_dead_instance_closes_nothing()
    {
        Report(1, idleAt: Years);
        Report(0, watermark: 28, tick: 30, at: Years + 5);
        Report(0, idleAt: Years + 9);
        Assert.False(queue.CanClose);
    }

    [Fact]
    public void A_price_for_a_closed_bar_is_late_but_a_repeated_one_is_not()
    {
        Report(0, watermark: 100, tick: 30, offset: 5);
        queue.Close();
        Report(0, watermark: 100, tick: 30, offset: 5);
        Assert.Empty(output.Refusals);
        Report(0, watermark: 100, tick: 31, offset: 6);
        Assert.Equal(["late"], output.Refusals);
    }

    [Fact]
    public void A_bar_in_which_no_symbol_ticked_is_no_bar()
    {
        var desk = new Desk(Desk.Minutes("A", Desk.Book("b", ("A", 1)))).Close(100).Close(double.NaN).Close(101);
        Assert.Equal([Desk.Start.AddMinutes(1), Desk.Start.AddMinutes(3)], desk.Forecasts.Select(forecast => forecast.AsOf));
    }

    private void Report(int partition, double watermark = 0, double? tick = null, double price = 1, double at = 0, double? idleAt = null, long offset = 0)
    {
        var prices = tick is { } second
            ? new PriceColumns([partition == 0 ? "A" : "B"], [Desk.Start.AddSeconds(second).Ticks], [price], [offset], [1])
            : new([], [], [], [], []);
        var partitions = new Dictionary<string, int> { ["ticks"] = 2 };
        queue.Add(new("ticks", partition, partitions, prices, Desk.Start.AddSeconds(watermark), Desk.Start.AddSeconds(idleAt ?? at), idleAt is not null), (_, _, _) => { }, output);
    }
}
