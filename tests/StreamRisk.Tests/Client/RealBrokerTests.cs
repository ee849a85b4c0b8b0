using System.Collections.Concurrent;
using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using Confluent.Kafka;
using StreamRisk.Client;
using StreamRisk.Tests.Monitor;
using static StreamRisk.Tests.Client.MessageSieveTests;

namespace StreamRisk.Tests.Client;

/// <summary>What the embedded broker cannot show of the client: it hides no aborted record, and makes any topic that is asked for.</summary>
public class RealBrokerTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    [Fact]
    public async Task A_message_of_an_aborted_transaction_is_never_seen()
    {
        TestBroker.SkipUnlessReal();
        using var broker = new TestBroker(tickPartitions: 1);
        using var producer = new ProducerBuilder<Null, string>(new ProducerConfig { BootstrapServers = broker.Address, TransactionalId = broker.Group }).Build();
        producer.InitTransactions(Patience);
        foreach (var (id, end) in new (string, Action)[] { ("aborted", producer.AbortTransaction), ("committed", producer.CommitTransaction) })
        {
            producer.BeginTransaction();
            await producer.ProduceAsync(broker.Ticks, new() { Value = BreachJson(id) });
            end();
        }

        var subscriber = new RiskSubscriber(broker.Address, new() { BreachesTopic = broker.Ticks, FromBeginning = true });
        Assert.Equal("committed", (await subscriber.Breaches.FirstAsync().Timeout(Patience)).Id);
    }

    [Fact]
    public async Task A_group_resumes_without_a_word_after_retention_has_taken_all_that_it_read()
    {
        TestBroker.SkipUnlessReal();
        using var broker = new TestBroker(tickPartitions: 1);
        using var admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = broker.Address }).Build();
        using var producer = new ProducerBuilder<Null, string>(new ProducerConfig { BootstrapServers = broker.Address, TransactionalId = broker.Group }).Build();
        using var group = new ConsumerBuilder<Ignore, Ignore>(new ConsumerConfig { BootstrapServers = broker.Address, GroupId = $"desk.{broker.Ticks}" }).Build();
        var problems = new ConcurrentQueue<string>();
        var breaches = new RiskSubscriber(broker.Address, new() { BreachesTopic = broker.Ticks, Group = "desk", FromBeginning = true, OnProblem = problems.Enqueue }).Breaches;
        void Commit(string id)
        {
            producer.BeginTransaction();
            producer.Produce(broker.Ticks, new() { Value = BreachJson(id) });
            producer.CommitTransaction();
        }

        producer.InitTransactions(Patience);
        Commit("first");
        using (breaches.Subscribe(_ => { }))
        {
            Wait.Until(() => group.Committed([new(broker.Ticks, 0)], Patience)[0].Offset == 2, "an offset beyond the message and its marker");
        }

        await admin.DeleteRecordsAsync([new(broker.Ticks, 0, 2)]);
        problems.Clear();
        Commit("second");
        Assert.Equal("second", (await breaches.FirstAsync().Timeout(Patience)).Id);
        Assert.Empty(problems);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("desk")]
    public async Task A_topic_that_is_made_after_the_subscription_is_read_from_its_first_message(string? group)
    {
        TestBroker.SkipUnlessReal();
        using var broker = new TestBroker();
        var problems = new ConcurrentQueue<string>();
        var first = new RiskSubscriber(broker.Address, new() { BreachesTopic = broker.Breaches, Group = group, OnProblem = problems.Enqueue })
            .Breaches.FirstAsync().Timeout(Patience).ToTask();
        Wait.Until(() => !problems.IsEmpty, "the word that the topic is missing");

        using var admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = broker.Address }).Build();
        await admin.CreateTopicsAsync([new() { Name = broker.Breaches, NumPartitions = 2 }]);
        broker.Send(broker.Breaches, "b", BreachJson("first"));
        Assert.Equal("first", (await first).Id);
    }
}
