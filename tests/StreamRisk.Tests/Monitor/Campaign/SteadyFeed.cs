using System.Text.Json;
using Confluent.Kafka;
using StreamRisk.Monitor.Simulation;

namespace StreamRisk.Tests.Monitor.Campaign;

/// <summary>Sends a scenario's ticks, two bars a second, through whatever befalls the cluster.</summary>
internal sealed class SteadyFeed : IDisposable
{
    private readonly Scenario scenario;
    private readonly IProducer<string, string> plain;
    private readonly Lock gate = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Task sending;
    private IProducer<string, string>? transactional;

    public SteadyFeed(Scenario scenario, int partitions)
    {
        (this.scenario, Partitions) = (scenario, partitions);
        plain = Producer(new() { EnableIdempotence = true, MessageTimeoutMs = 0 });
        sending = Task.Factory.StartNew(Send, TaskCreationOptions.LongRunning);
    }

    /// <summary>The last that was sent.</summary>
    public int Bar { get; private set; }

    public int Partitions { get; private set; }

    /// <summary>The symbols move to the last partitions, and leave the first ones silent.</summary>
    public void Spread(int partitions)
    {
        using var admin = new DependentAdminClientBuilder(plain.Handle).Build();
        Wait.Until(() => admin.GetMetadata(scenario.Broker.Ticks, TimeSpan.FromSeconds(5)).Topics[0].Partitions.Count(each => each.Leader >= 0) == partitions, "the partitions");

        // No producer learns of new partitions at once.
        Thread.Sleep(2000);
        lock (gate)
        {
            plain.Flush();
            Partitions = partitions;
        }
    }

    /// <summary>After an aborted transaction of false prices, one symbol's ticks wait this long in an open one.</summary>
    public void HoldInTransaction(TimeSpan duration)
    {
        using var producer = Producer(new() { TransactionalId = $"{scenario.Broker.Group}-feed" });
        producer.InitTransactions(TimeSpan.FromSeconds(60));
        producer.BeginTransaction();
        Produce(producer, (0, Scenario.Start.AddMinutes(Bar + 2), 1));
        producer.Flush();
        producer.AbortTransaction();
        producer.BeginTransaction();
        lock (gate)
        {
            plain.Flush();
            transactional = producer;
        }

        Thread.Sleep(duration);
        lock (gate)
        {
            producer.CommitTransaction();
            transactional = null;
        }
    }

    public void Stop()
    {
        stop.Cancel();
        sending.Wait();
        plain.Flush(TimeSpan.FromSeconds(60));
    }

    public void Dispose()
    {
        Stop();
        plain.Dispose();
        stop.Dispose();
    }

    private IProducer<string, string> Producer(ProducerConfig config)
    {
        (config.BootstrapServers, config.ReconnectBackoffMaxMs) = (scenario.Broker.Address, 500);
        return new ProducerBuilder<string, string>(config).SetLogHandler((_, _) => { }).Build();
    }

    private void Send()
    {
        foreach (var ticks in scenario.Ticks.Chunk(9).TakeWhile(_ => !stop.Token.WaitHandle.WaitOne(500)))
        {
            lock (gate)
            {
                Array.ForEach(ticks, tick => Produce(tick.Symbol == 0 ? transactional ?? plain : plain, tick));
                Bar++;
            }
        }
    }

    private void Produce(IProducer<string, string> producer, (int Symbol, DateTime Time, double Price) tick)
    {
        var symbol = SimulatedMarket.Symbols[tick.Symbol];
        var message = new Message<string, string> { Key = symbol, Value = JsonSerializer.Serialize(new { symbol, time = tick.Time, price = tick.Price }) };
        producer.Produce(new TopicPartition(scenario.Broker.Ticks, Partitions - 1 - tick.Symbol), message);
    }
}
