using Confluent.Kafka;

namespace StreamRisk.Tests.Monitor.Cluster;

/// <summary>The embedded broker cannot delete a topic.</summary>
public class RemadeTopicTests
{
    private const string Universes = "  u: { symbols: [BANK1, BANK2, TECH1], bar: 1m, model: ewma, books: { desk: { positions: { TECH1: 1 } } } }";

    [Fact]
    public void Topics_that_are_made_anew_are_read_from_their_start_with_an_alarm_and_lost_partitions_hold_no_bar()
    {
        TestBroker.SkipUnlessReal();
        using var scenario = new Scenario(new(tickPartitions: 4), bars: 60, universes: "universes:\n" + Universes);
        var broker = scenario.Broker;
        using var monitor = MonitorProcess.Run(scenario.Config).Ready();
        void Hold(string symbol, int quantity) => broker.Send(broker.Positions, $"b|{symbol}", $$"""{"quantity":{{quantity}}}""", partition: 0);
        void Close(int minute, int partitions)
        {
            string[] symbols = ["BANK1", "BANK2", "TECH1"];
            Array.ForEach(symbols, symbol => broker.Tick(symbol, Scenario.Start.AddMinutes(minute), 100, partition: Array.IndexOf(symbols, symbol) % partitions));
            broker.Flush();
        }

        Hold("BANK1", 1);
        Hold("BANK2", 2);
        Close(minute: 1, partitions: 4);
        scenario.Forecasts.Await(forecast => forecast is { Book: "b", Value: 300 });

        Remake(broker, broker.Positions, partitions: 1);
        Hold("BANK1", 10);
        Hold("BANK2", 20);
        Hold("TECH1", 40);
        broker.Flush();
        scenario.Forecasts.Await(forecast => forecast is { Book: "b", Value: 7000 });

        Remake(broker, broker.Ticks, partitions: 2);
        Close(minute: 2, partitions: 2);
        scenario.AwaitBar(2);
        Assert.Contains("made anew", monitor.Log);
    }

    private static void Remake(TestBroker broker, string topic, int partitions)
    {
        using var admin = new AdminClientBuilder([new("bootstrap.servers", broker.Address)]).Build();
        admin.DeleteTopicsAsync([topic]).GetAwaiter().GetResult();
        Thread.Sleep(1500);
        admin.CreateTopicsAsync([new() { Name = topic, NumPartitions = partitions, ReplicationFactor = -1 }]).GetAwaiter().GetResult();
    }
}
