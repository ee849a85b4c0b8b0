using System.Collections.Concurrent;
using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Tests.Monitor;

namespace StreamRisk.Tests.Kafka.Cluster;

public class ClientLogTests
{
    private readonly ConcurrentQueue<ClientLogLine> lines = [];

    [Fact]
    public void What_debug_asks_for_is_passed_on_without_secrets()
    {
        using var broker = new EmbeddedBroker();
        var settings = new Dictionary<string, string> { ["debug"] = "conf", ["client.rack"] = "rack-hunter2", ["sasl.password"] = "hunter2" };
        using var reader = new KafkaCluster(broker.Address, settings) { Log = new(lines.Enqueue, TimeProvider.System) }.Reader("group");
        Wait.Until(() => lines.Any(line => line.Text.Contains("client.rack = rack-***", StringComparison.Ordinal)), "the dump of the settings");
        Assert.DoesNotContain(lines, line => line.Text.Contains("hunter2", StringComparison.Ordinal));
    }

    [Fact]
    public void Trouble_that_every_client_sees_is_told_once()
    {
        var log = new ClientLog(lines.Enqueue, TimeProvider.System);
        log.Note(new("a", SyslogLevel.Error, "FAIL", "[thrd:b1:9092/1]: b1:9092/1: Connection refused (after 0ms in state CONNECT)"));
        log.Note(new("b", SyslogLevel.Error, "FAIL", "[thrd:main]: b1:9092/1: Connection refused (after 3ms in state CONNECT, 1 identical error(s) suppressed)"));
        log.Note(new("b", SyslogLevel.Error, "FAIL", "[thrd:main]: b2:9092/2: Connection refused (after 3ms in state CONNECT)"));
        Assert.Equal(["b1", "b2"], lines.Select(line => line.Text[..2]));
    }
}
