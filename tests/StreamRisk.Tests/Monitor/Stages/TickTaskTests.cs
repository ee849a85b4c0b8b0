using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Stages;
using static StreamRisk.Tests.Monitor.Stages.StageBench;

namespace StreamRisk.Tests.Monitor.Stages;

public sealed class TickTaskTests : IDisposable
{
    private readonly StageBench bench = new("symbols: [A]\nbar: 1m\nbooks: {}\n");
    private readonly TickTask task;

    public TickTaskTests()
    {
        var universe = bench.Settings.Universes[0].Settings;
        var context = new LaneContext(bench.Outputs, TimeSpan.FromHours(1), () => new Dictionary<string, int> { ["in"] = 1 }, new());
        task = TickTask.Open(new("in", 0), new("in"), [universe], context, bench, saved: null);
    }

    private DateTime Written => Stored.Read<TickTaskState>(task.Save()).Written;

    public void Dispose() => task.Dispose();

    [Fact]
    public void A_tick_without_a_readable_price_is_rejected_once_and_still_reaches_the_journal()
    {
        bench.Send(task, """{"symbol":"A","price":"n/a"}""");
        task.Pulse(new(Noon, ReadThrough: null, Noon), bench.Outbox);
        Assert.Equal("bad-price", Assert.Single(bench.Rejects).Reason);
        Assert.Single(bench.Outbox.Notices.OfType<PriceRejected>());
        Assert.Equal([double.NaN], bench.Journal("default").Cast<PricesSeen>().SelectMany(seen => seen.Prices.Prices));
    }

    [Fact]
    public void Such_a_tick_is_not_rejected_again_for_being_late()
    {
        bench.Send(task, """{"symbol":"A","price":1}""");
        bench.Send(task, """{"symbol":"A","time":"2024-03-05T11:00:00Z","price":"n/a"}""");
        task.Pulse(new(Noon, ReadThrough: null, Noon), bench.Outbox);
        Assert.Equal("bad-price", Assert.Single(bench.Rejects).Reason);
    }

    [Fact]
    public void The_time_of_writing_never_falls()
    {
        bench.Send(task, """{"symbol":"A","price":1}""", written: Noon.AddSeconds(-1));
        bench.Send(task, """{"symbol":"A","price":1}""", written: Noon.AddSeconds(-2));
        Assert.Equal(Noon.AddSeconds(-1), Written);
    }

    [Fact]
    public void A_record_that_is_stamped_far_ahead_counts_as_written_now()
    {
        bench.Send(task, """{"symbol":"A","time":"2024-03-05T12:00:00Z","price":1}""", written: Noon.AddYears(1));
        Assert.Equal(Noon, Written);
    }
}
