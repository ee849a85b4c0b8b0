using CsCheck;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>Alpaca's trades of A, from 15:00 on, in bars of a minute.</summary>
public sealed class CancelledTradeTests : IDisposable
{
    private const string Yaml = "feeds: [{ topic: in, format: alpaca }]\nsymbols: [A]\nbar: 1m\nmodel: hs\nbooks: { b: { positions: { A: 1 } } }\n";
    private static readonly DateTime Start = new(2025, 3, 4, 15, 0, 0, DateTimeKind.Utc);

    private readonly Pipeline monitor = new(Yaml);

    public void Dispose() => monitor.Dispose();

    [Fact]
    public void The_live_price_goes_back_to_the_trade_before()
    {
        Send(Trade(0, 9, 50), Trade(1, 10, 50), Trade(2, 11, 50.01), Trade(3, 12, 50.02)).Wait(0.1);
        Assert.Equal(50.02, monitor.Latest("b").Value);
        Assert.Equal(50.01, Send(Cancel(3)).Latest("b").Value);
    }

    [Fact]
    public void The_trade_before_counts_though_it_was_in_the_same_tenth_of_a_second() =>
        Assert.Equal([50.01], Send(Trade(1, 10, 50), Trade(2, 59.01, 50.01), Trade(3, 59.02, 50.02), Cancel(3)).Wait().Closes("b"));

    [Fact]
    public void A_bar_whose_only_trade_is_cancelled_is_no_bar() =>
        Assert.Equal([50, 50.02], Send(Trade(1, 58, 50), Trade(2, 59, 50), Trade(3, 60.5, 50.01), Cancel(3), Trade(4, 130, 50.02)).Wait().Closes("b"));

    [Fact]
    public void Another_venues_trade_of_that_number_stays() =>
        Assert.Equal([50.01], Send(Trade(1, 10, 50), Trade(2, 11, 50.01), Cancel(2).Replace("\"D\"", "\"P\"", StringComparison.Ordinal)).Wait().Closes("b"));

    [Theory]
    [InlineData("[\"@\"]", 50.03)]
    [InlineData("[\"@\",\"W\"]", 50)]
    public void A_correction_takes_its_trades_place_if_it_qualifies(string conditions, double close)
    {
        var correction = $$"""{"T":"c","S":"A","x":"D","oi":2,"op":50.1,"ci":7,"cp":50.03,"cc":{{conditions}},"z":"C","t":"2025-03-04T15:01:01Z"}""";
        Assert.Equal([close], Send(Trade(1, 10, 50), Trade(2, 59, 50.1), correction).Wait().Closes("b"));
    }

    [Fact]
    public void A_jump_that_is_cancelled_while_it_is_held_never_counts()
    {
        Assert.Equal([50], Send(Trade(1, 10, 50), Trade(2, 11, 50), Trade(3, 12, 25), Cancel(3)).Wait().Closes("b"));
        Assert.Empty(monitor.Rejects);
    }

    [Fact]
    public void A_pending_jump_that_is_cancelled_is_pending_no_longer()
    {
        Send(Trade(0, 9, 50), Trade(1, 10, 50), Trade(2, 11, 50), Trade(3, 12, 25)).Wait(0.1);
        Assert.Equal(25, Assert.Single(monitor.Latest("b").Pending!).Price);
        Assert.Null(Send(Cancel(3)).Latest("b").Pending);
    }

    [Fact]
    public void After_a_confirmed_jump_is_cancelled_the_old_price_is_no_jump()
    {
        Send(Trade(1, 10, 50), Trade(2, 11, 25), Trade(3, 12, 25), Trade(4, 13, 25), Cancel(2), Cancel(3), Cancel(4), Trade(5, 14, 50.01)).Wait(0.1);
        Assert.Equal(50.01, monitor.Latest("b").Value);
    }

    [Fact]
    public void A_busy_next_bar_does_not_hide_the_last_trade_of_one_that_is_still_open()
    {
        Send(Trade(1, 58, 50), Trade(2, 59, 50.01));
        Send([.. Enumerable.Range(3, 100).Select(id => Trade(id, 60 + id / 100.0, 50.02)), Cancel(2)]);
        Assert.Equal([50, 50.02], monitor.Wait().Closes("b"));
    }

    [Fact]
    public void A_published_close_stands_and_its_cancel_is_rejected_as_late()
    {
        Send(Trade(1, 10, 50), Trade(2, 11, 50.01)).Wait();
        Assert.Equal([50.01], Send(Cancel(1), Cancel(2)).Wait().Closes("b"));
        Assert.Equal("late", Assert.Single(monitor.Rejects).Reason);
    }

    [Fact]
    public void Each_close_is_the_last_trade_that_was_not_cancelled_wherever_the_monitor_restarts() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[0, 9], Gen.Int[0, 2], Gen.Int[0, 9]).Array[1, 20].ForAll(
            steps =>
            {
                using var run = new Pipeline(Yaml);
                var standing = new SortedList<int, double>();
                var hundredths = 3000;
                foreach (var (id, (gap, cents, cancelled, chance)) in steps.Index())
                {
                    hundredths += gap;
                    standing[id] = 50 + cents / 100.0;
                    run.Send("in", Trade(id, hundredths / 100.0, standing[id]));
                    if (chance < 4 && standing.Count > cancelled)
                    {
                        run.Send("in", Cancel(standing.Keys[^(1 + cancelled)]));
                        standing.RemoveAt(standing.Count - 1 - cancelled);
                    }

                    _ = chance % 3 == 0 ? run.Restart() : run;
                }

                Assert.Equal(standing.Values.TakeLast(1).Cast<double?>(), run.Wait(4).Closes("b"));
            },
            cases: 60);

    private static string Trade(int id, double second, double price) =>
        FormattableString.Invariant($$"""{"T":"t","S":"A","i":{{id}},"x":"D","p":{{price}},"c":["@"],"z":"C","t":"{{Start.AddMilliseconds(Math.Round(second * 1000)):O}}"}""");

    private static string Cancel(int id) => $$"""{"T":"x","S":"A","i":{{id}},"x":"D","a":"C","z":"C","t":"2025-03-04T15:01:01Z"}""";

    private Pipeline Send(params string[] messages) => messages.Aggregate(monitor, (_, message) => monitor.Send("in", $"[{message}]"));
}
