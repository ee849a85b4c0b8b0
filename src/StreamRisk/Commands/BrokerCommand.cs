using System.CommandLine;
using StreamRisk.Kafka.Embedded;
using StreamRisk.MarketData;

namespace StreamRisk.Commands;

internal sealed class BrokerCommand : Command
{
    private const string Help = """
        Run the embedded broker alone, until Ctrl-C. The first line of its output is its address.
        It keeps 5 MiB a partition, in memory, and is not for production.
        Example: streamrisk broker --topic ticks:8
        """;

    private const int MostPartitions = 1000;

    private readonly Option<string[]> topics = new("--topic") { HelpName = "NAME:PARTITIONS", Description = "Create this topic. Any other gets 4 partitions. May be repeated." };

    public BrokerCommand() : base("broker", Help)
    {
        Options.Add(topics);
        SetAction(RunAsync);
    }

    private static (string Name, int Partitions) Topic(string text) =>
        text.Split(':') is [{ Length: > 0 } name, var count] && int.TryParse(count, out var partitions) && partitions is > 0 and <= MostPartitions
            ? (name, partitions)
            : throw new InputException($"--topic takes a name and from 1 to {MostPartitions} partitions, such as ticks:8; not {text}.");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var wanted = (parsed.GetValue(topics) ?? []).Select(Topic).DistinctBy(topic => topic.Name).ToList();
        using var broker = new EmbeddedBroker();
        wanted.ForEach(topic => broker.CreateTopic(topic.Name, topic.Partitions));
        Console.WriteLine(broker.Address);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitStatus.Done;
    }
}
