using Confluent.Kafka;
using StreamRisk.Configuration;
using StreamRisk.Kafka.Clients;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData;
using StreamRisk.Monitor.Cluster;

namespace StreamRisk.Monitor.Checks;

/// <summary>Tries what the monitor needs of a cluster. It writes nothing and joins no group, so it is safe beside a running monitor.</summary>
internal sealed class ClusterCheck(MonitorSettings settings, KafkaCluster cluster, ClusterAdmin admin, CheckReport report)
{
    private const int LatestOffsets = 500;

    // On a compacted topic an old record may be all that is left of a book.
    private const int CompactedOffsets = 100_000;

    private readonly Topology topology = new(settings);

    /// <summary>Gives the number of problems.</summary>
    public static int Run(MonitorSettings settings, string bootstrap, TextWriter output, TextWriter errors)
    {
        var client = new Dictionary<string, string>(settings.Kafka.Client) { ["allow.auto.create.topics"] = "false" };

        // The library logs each refusal that the check asks for as a failure.
        var cluster = KafkaClients.Cluster(bootstrap, settings.Kafka with { Client = client }, client.ContainsKey("debug") ? KafkaClients.ToStandardError : _ => { });
        var report = new CheckReport(output, errors, cluster.Scrub);
        using var admin = KafkaClients.Admin(cluster);
        try
        {
            new ClusterCheck(settings, cluster, admin, report).Run();
        }
        catch (ClusterUnavailableException error)
        {
            report.Fail(error.Message);
        }

        return report.Problems;
    }

    private void Run()
    {
        var transactional = settings.Kafka.Transactions && !admin.IsEmbedded;
        report.Say($"Kafka answers at {cluster.Bootstrap}{(admin.IsEmbedded ? ", and is the embedded broker" : "")}. Delivery is {(transactional ? "exactly-once" : "at-least-once")}.");
        var topics = admin.WithSettings(admin.Survey(topology.Topics), report.Warn);
        topics.ForEach(CheckTopic);
        if (MissingRights.On(topics) is { } missing)
        {
            report.Fail(missing);
        }

        foreach (var group in (string[])[topology.BarGroup, topology.RiskGroup])
        {
            CheckGroup(group, transactional);
        }

        var readable = topics.Where(topic => topic.IsUsable).ToDictionary(topic => topic.Name);
        foreach (var feed in settings.Feeds.Where(feed => readable.ContainsKey(feed.Topic)))
        {
            Preview(readable[feed.Topic], LatestOffsets, records => new TickPreview(settings, feed, report).Show(records));
        }

        var defined = Array.Empty<string>().ToLookup(name => name);
        if (readable.GetValueOrDefault(settings.Kafka.Topics.Instruments ?? "") is { } instruments)
        {
            Preview(instruments, CompactedOffsets, records => defined = new InstrumentPreview(settings, instruments.Name, report).Show(records));
        }

        if (readable.GetValueOrDefault(settings.Kafka.Topics.Positions) is { } positions)
        {
            Preview(positions, positions.MayBeCompacted ? CompactedOffsets : LatestOffsets, records => new PositionPreview(settings, positions, defined, report).Show(records));
        }
    }

    private void CheckTopic(TopicStanding topic)
    {
        if (topic.WhyPassedOver is { } why)
        {
            report.Say(why);
        }
        else if (topic.Partitions is { } partitions)
        {
            report.Say($"Topic {topic.Name}: {Prose.Count(partitions, "partition")}{(topic.Policy is { } policy ? $", cleanup.policy={policy}" : "")}.");
            CheckRetention(topic);
        }
        else if (topic.IsAbsent)
        {
            CheckAbsent(topic.Spec);
        }
    }

    private void CheckRetention(TopicStanding topic)
    {
        var isKeptForGood = topic.Spec.Config?.GetValueOrDefault("retention.ms") == "-1";
        if (isKeptForGood && topic.Policy != "compact" && topic.Settings?.GetValueOrDefault("retention.ms") is { } retention and not "-1")
        {
            report.Warn($"The topic {topic.Name} has retention.ms={retention}, so a new kafka.group or universe would not see its older records. Set it to -1.");
        }
    }

    private void CheckAbsent(TopicSpec topic)
    {
        if (admin.WhyNotCreatable(topic) is not { } reason)
        {
            report.Say($"Topic {topic.Name}: absent, and the monitor will create it.");
        }
        else if (topic.Optional)
        {
            report.Say($"Topic {topic.Name}: absent, and read once it appears.");
        }
        else
        {
            report.Fail($"The topic {topic.Name} does not exist and could not be created ({reason}). Create it, or allow this user to.");
        }
    }

    private void CheckGroup(string group, bool transactional)
    {
        try
        {
            var problems = new[] { admin.IsBarredFrom(group) ? MissingRights.OnGroup(group) : null, transactional ? TransactionProbe.Problem(cluster, group) : null }.OfType<string>().ToList();
            problems.ForEach(report.Fail);
            if (problems.Count == 0)
            {
                report.Say($"Group {group}: may be joined{(transactional ? ", with transactions" : "")}.");
            }
        }
        catch (ClusterUnavailableException error)
        {
            report.Warn($"The rights on the group {group} could not be checked: {error.InnerException?.Message}");
        }
    }

    private void Preview(TopicStanding topic, int offsets, Action<List<InputRecord>> show)
    {
        try
        {
            show(LatestRecords.Of(cluster, topology.BarGroup, topic.Name, topic.Partitions!.Value, offsets).ConvertAll(KafkaRecords.RecordOf));
        }
        catch (KafkaException error)
        {
            report.Fail(MissingRights.Behind(error.Error, topology.BarGroup, () => MissingRights.OnTopics("Read", [topic.Name])) ?? $"The topic {topic.Name} cannot be read: {error.Message}");
        }
    }
}
