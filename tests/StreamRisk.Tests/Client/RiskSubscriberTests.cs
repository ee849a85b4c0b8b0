using System.Collections.Concurrent;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using Confluent.Kafka;
using StreamRisk.Client;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Tests.Kafka;
using static StreamRisk.Tests.Client.MessageSieveTests;

namespace StreamRisk.Tests.Client;

public sealed class RiskSubscriberTests : IDisposable
{
    private const string Topic = "risk.breaches";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly Dictionary<string, string> QuickSessions = new() { ["session.timeout.ms"] = "2000", ["heartbeat.interval.ms"] = "200" };

    private readonly EmbeddedBroker broker = new();
    private readonly IProducer<Null, string> producer;
    private readonly ConcurrentQueue<string> problems = [];

    public RiskSubscriberTests()
    {
        broker.CreateTopic(Topic, partitions: 2);
        producer = new ProducerBuilder<Null, string>(new ProducerConfig { BootstrapServers = broker.Address, ReconnectBackoffMaxMs = 200 })
            .SetLogHandler((_, _) => { }).Build();
    }

    [Fact]
    public async Task Every_partition_is_read_and_a_repeated_id_is_dropped()
    {
        await Send("a", "b", "a", "c");
        await producer.ProduceAsync(new TopicPartition(Topic, 1), new() { Value = BreachJson("d") });
        Assert.Equal(["a", "b", "c", "d"], (await Ids(fromBeginning: true).Take(4).ToList()).Order());
    }

    [Fact]
    public async Task An_unreadable_message_is_reported_with_its_place_and_the_stream_goes_on()
    {
        await producer.ProduceAsync(new TopicPartition(Topic, 0), new() { Value = "{oops" });
        await Send("a");
        Assert.Equal("a", await Ids(fromBeginning: true).FirstAsync());
        Assert.StartsWith("risk.breaches, partition 0, offset 0 is skipped", Assert.Single(problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task By_default_only_what_comes_after_the_subscription_is_read()
    {
        await Send("old");
        var first = Ids().FirstAsync().ToTask();
        await SendUntil(first);
        Assert.Equal("new", await first);
    }

    [Fact]
    public async Task A_group_resumes_with_the_message_whose_handling_failed()
    {
        await Send("a", "b", "c");
        await Assert.ThrowsAsync<InvalidOperationException>(() => Ids(fromBeginning: true, group: "desk").ForEachAsync(id =>
        {
            if (id == "b")
            {
                throw new InvalidOperationException();
            }
        }));
        await Committed("desk", offset: 1);
        Assert.Equal(["b", "c"], await Ids(fromBeginning: true, group: "desk").Take(2).ToList());
    }

    [Fact]
    public async Task A_group_gets_what_came_to_a_quiet_partition_while_it_was_away()
    {
        await SendUntil(Ids(group: "desk").FirstAsync().ToTask());
        await producer.ProduceAsync(new TopicPartition(Topic, 1), new() { Value = BreachJson("missed") });
        Assert.Equal("missed", await Ids(group: "desk").FirstAsync(id => id != "new"));
    }

    [Fact]
    public async Task The_stream_rides_out_an_outage_and_says_so()
    {
        await Send("a");
        var ids = Ids(fromBeginning: true).Take(2).Replay();
        using var connection = ids.Connect();
        await ids.FirstAsync().ObserveOn(TaskPoolScheduler.Default);
        broker.SetReachable(false);
        Assert.True(SpinWait.SpinUntil(() => !problems.IsEmpty, Patience));
        broker.SetReachable(true);
        await Send("b");
        Assert.Equal(["a", "b"], await ids.ToList());
    }

    [Fact]
    public async Task Messages_lost_to_retention_end_the_stream_with_an_error()
    {
        await Send("a", "b");
        await Ids(fromBeginning: true, group: "desk").Take(2).ToList();
        await Committed("desk", offset: 1);
        for (var beyondRetention = 0; beyondRetention < 8; beyondRetention++)
        {
            await producer.ProduceAsync(new TopicPartition(Topic, 0), new() { Value = new string(' ', 900_000) });
        }

        var error = await Assert.ThrowsAnyAsync<KafkaException>(() => Ids(group: "desk").ToTask());
        Assert.Equal(ErrorCode.Local_AutoOffsetReset, error.Error.Code);
        Assert.Contains("group desk.risk.breaches", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_group_without_offsets_says_what_it_skips()
    {
        await Send("old", "older");
        await SendUntil(Ids(group: "desk").FirstAsync().ToTask());
        Assert.Contains(problems, problem => problem.StartsWith("risk.breaches, partition 0, group desk.risk.breaches: the group has no offset", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Without_a_group_no_right_on_one_is_needed()
    {
        await Send("a");
        broker.Refuse(ApiKeys.FindCoordinator, ErrorCode.GroupAuthorizationFailed, times: 1000);
        var ids = Ids(fromBeginning: true).Take(2).Replay();
        using var connection = ids.Connect();
        await ids.FirstAsync().ObserveOn(TaskPoolScheduler.Default);
        await Send("b");
        Assert.Equal(["a", "b"], await ids.ToList());
        Assert.Empty(problems);
    }

    [Fact]
    public async Task A_refused_group_is_named_with_the_right_that_it_takes()
    {
        broker.Refuse(ApiKeys.FindCoordinator, ErrorCode.GroupAuthorizationFailed, times: 1000);
        var error = await Assert.ThrowsAnyAsync<KafkaException>(() => Ids(group: "desk").ToTask());
        Assert.Contains("Read on the group desk.risk.breaches", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_group_that_must_resume_and_has_no_offsets_ends_with_an_error()
    {
        var subscriber = new RiskSubscriber(broker.Address, new() { Group = "desk", MustResume = true, Client = QuickSessions });
        var error = await Assert.ThrowsAnyAsync<KafkaException>(() => subscriber.Breaches.Timeout(Patience).ToTask());
        Assert.Contains("desk.risk.breaches has no offsets", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_group_that_must_resume_does_so_once_it_has_run()
    {
        await Send("a", "b");
        await Ids(fromBeginning: true, group: "desk").Take(2).ToList();
        await Committed("desk", offset: 1);
        var subscriber = new RiskSubscriber(broker.Address, new() { Group = "desk", MustResume = true, Client = QuickSessions });
        Assert.Equal("b", (await subscriber.Breaches.FirstAsync().Timeout(Patience)).Id);
    }

    [Fact]
    public void No_setting_can_turn_on_uncommitted_reads()
    {
        var options = new SubscriberOptions { Client = new Dictionary<string, string> { ["isolation.level"] = "read_uncommitted" } };
        Assert.Equal(IsolationLevel.ReadCommitted, TopicReader.Settings(broker.Address, Topic, options).IsolationLevel);
    }

    public void Dispose()
    {
        producer.Dispose();
        broker.Dispose();
    }

    private IObservable<string> Ids(bool fromBeginning = false, string? group = null) =>
        new RiskSubscriber(broker.Address, new() { FromBeginning = fromBeginning, Group = group, OnProblem = problems.Enqueue, Client = QuickSessions })
            .Breaches.Select(breach => breach.Id).Timeout(DateTimeOffset.UtcNow + Patience);

    private async Task Send(params string[] ids)
    {
        foreach (var id in ids)
        {
            await producer.ProduceAsync(new TopicPartition(Topic, 0), new() { Value = BreachJson(id) });
        }
    }

    private async Task Committed(string group, long offset)
    {
        using var consumer = new ConsumerBuilder<Ignore, Ignore>(new ConsumerConfig { BootstrapServers = broker.Address, GroupId = $"{group}.{Topic}" }).Build();
        Assert.True(await Task.Run(() => SpinWait.SpinUntil(() => consumer.Committed([new(Topic, 0)], Patience)[0].Offset == offset, Patience)));
    }

    private async Task SendUntil(Task received)
    {
        while (await Task.WhenAny(received, Task.Delay(100)) != received)
        {
            await Send("new");
        }

        await received;
    }
}
