using System.Text.Json;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>Bars of 10 s. The clock starts at the beginning of one.</summary>
public class FeedDelayTests
{
    private const string Books = "symbols: [A, B]\nbar: 10s\nmodel: hs\nbooks: { a: { positions: { A: 1 } }, b: { positions: { B: 1 } } }\n";

    [Theory]
    [InlineData(20, "")]
    [InlineData(430, "")]
    [InlineData(1200, "")]
    [InlineData(7200, "feeds: [{ topic: ticks, delay: 2h }]")]
    public void Each_bar_closes_at_its_last_trade_through_restarts(int delay, string feeds)
    {
        using var monitor = new Pipeline(Books + feeds).Wait(2);
        foreach (var price in new[] { 100, 100.01, 100.02, 100.03, 100.04, 100.05 })
        {
            Tick(monitor, "A", delay, price).Wait(4).Restart().Wait(1);
        }

        Assert.Equal([100.01, 100.03, 100.05], monitor.Wait(1).Closes("a"));
        Assert.Empty(monitor.Rejects);
    }

    [Fact]
    public void A_thin_feed_with_a_usual_delay_keeps_its_first_bar_open()
    {
        using var monitor = new Pipeline(Books.Replace("10s", "1m", StringComparison.Ordinal)).Wait(2);
        Tick(monitor, "A", 900.4, 100).Wait(50);
        Assert.Equal([100.01], Tick(monitor, "A", 900.6, 100.01).Wait(12).Closes("a"));
    }

    [Fact]
    public void A_live_feed_beside_it_does_not_close_its_bars()
    {
        using var monitor = new Pipeline(Books + "feeds: [ticks, live]").Wait(2);
        for (var second = 0; second < 25; second++)
        {
            if (second % 5 == 0)
            {
                Tick(monitor, "A", 900, 100 + second / 500.0);
            }

            Tick(monitor, "B", 0, 50, "live").Wait(1);
        }

        Assert.Equal([100.01, 100.03], monitor.Closes("a"));
        Assert.Empty(monitor.Rejects);
    }

    [Fact]
    public void The_last_bar_of_a_replay_of_recent_ticks_closes_once_it_is_quiet()
    {
        using var monitor = new Pipeline(Books.Replace("10s", "1m", StringComparison.Ordinal)).Wait(1);
        foreach (var age in new[] { 900, 840, 780, 720, 660, 600 })
        {
            Tick(monitor, "A", age, 100);
        }

        Assert.Equal(6, monitor.Wait(4).Closes("a").Count);
    }

    [Fact]
    public void One_stale_tick_does_not_hold_a_live_universe_for_long()
    {
        using var monitor = new Pipeline(Books + "feeds: [ticks, live]").Wait(2);
        Tick(monitor, "A", 1000, 100);
        for (var second = 0; second < 22; second++)
        {
            Tick(monitor, "B", 0, 50, "live").Wait(1);
        }

        Assert.Equal(new DateTime(2026, 3, 4, 15, 0, 20), monitor.Bars("b")[^1].AsOf);
    }

    [Fact]
    public void A_feed_that_has_caught_up_is_live_again()
    {
        using var monitor = new Pipeline(Books).Wait(1);
        Tick(monitor, "A", 900, 100).Wait(5);
        Tick(monitor, "A", 0, 100.01).Wait(7);
        Assert.Equal([100, 100.01], monitor.Closes("a"));
    }

    private static Pipeline Tick(Pipeline monitor, string symbol, double age, double price, string topic = "ticks") =>
        monitor.Send(topic, JsonSerializer.Serialize(new { symbol, time = monitor.Now.AddSeconds(-age), price }));
}
