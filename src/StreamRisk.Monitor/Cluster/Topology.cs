using System.Text.RegularExpressions;
using Confluent.Kafka.Admin;
using StreamRisk.Configuration;
using StreamRisk.Engine.Messages;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Monitor.Cluster;

/// <summary>The names of the consumer groups and of the internal topics, and the settings that each topic needs.</summary>
internal sealed partial class Topology(MonitorSettings settings)
{
    public const int Partitions = 4;
    private const int LongestName = 100;

    private static readonly AclOperation[] Reads = [AclOperation.Read];
    private static readonly AclOperation[] ReadsAndWrites = [AclOperation.Read, AclOperation.Write];
    private static readonly Dictionary<string, string> KeptForGood = new() { ["retention.ms"] = "-1" };
    private static readonly Dictionary<string, string> KeptForAWeek = new() { ["retention.ms"] = "604800000" };

    // The broker compacts only closed segments, and snapshots are large.
    private static readonly Dictionary<string, string> CompactedSoon = new() { ["segment.ms"] = "600000", ["segment.bytes"] = "134217728" };

    public string BarGroup => BarGroupOf(settings.Kafka.Group);

    public string RiskGroup => $"{settings.Kafka.Group}-risk";

    public string BarSnapshots => $"{settings.Kafka.Group}.snapshots";

    public string Owners => $"{settings.Kafka.Group}.owners";

    public IEnumerable<string> Inputs =>
        [.. settings.Feeds.Select(feed => feed.Topic), settings.Kafka.Topics.Positions, settings.Kafka.Topics.Actions, .. Instruments.Select(topic => topic.Name)];

    public IEnumerable<PartitionId> Journals => settings.Universes.Select(universe => Journal(universe.Settings.Name));

    public IReadOnlyList<TopicSpec> Topics =>
    [
        .. settings.Feeds.Select(feed => new TopicSpec(feed.Topic, Partitions, Compacted: false) { Rights = Reads }),

        // Whether compaction is safe depends on the keys of the positions.
        new(settings.Kafka.Topics.Positions, Partitions, Compacted: null, Optional: true, KeptForGood) { Rights = Reads, PolicyMatters = true },
        new(settings.Kafka.Topics.Actions, 1, Compacted: false, Optional: true, KeptForGood) { Rights = Reads },
        .. Instruments,
        new(settings.Kafka.Topics.Forecasts, Partitions),
        new(settings.Kafka.Topics.Breaches, Partitions, Compacted: false),
        new(settings.Kafka.Topics.Models, Partitions),
        new(settings.Kafka.Topics.Rejects, Partitions, Compacted: false),
        Store(BarSnapshots),
        Store(Owners),
        .. Journals.Select(journal => new TopicSpec(journal.Topic, 1, Compacted: false, Config: KeptForAWeek) { Rights = ReadsAndWrites }),
        .. settings.Universes.Select(universe => Store(Snapshots(universe.Settings.Name).Topic)),
    ];

    /// <summary>A universe's forecasts can follow its prices no faster than the stages commit.</summary>
    public TimeSpan CommitEvery => settings.Universes.Select(universe => universe.Settings.Refresh).Append(TimeSpan.FromMilliseconds(100)).Min();

    private TopicSpec[] Instruments => settings.Kafka.Topics.Instruments is { } name
        ? [new(name, 1, Compacted: true, Optional: true) { Rights = Reads, IsUnasked = !settings.Kafka.Topics.NamesInstruments }]
        : [];

    public static string BarGroupOf(string group) => $"{group}-bars";

    /// <summary>A journal has one order, so only the first partition of its topic is used.</summary>
    public PartitionId Journal(string universe) => new($"{settings.Kafka.Group}.journal.{Legal(universe)}", 0);

    public PartitionId Snapshots(string universe) => new($"{BarSnapshots}.{Legal(universe)}", 0);

    private static TopicSpec Store(string name) => new(name, 1, Compacted: true, Config: CompactedSoon) { Rights = ReadsAndWrites };

    private static string Legal(string name)
    {
        var legal = Illegal().Replace(name[..Math.Min(name.Length, LongestName)], "-");
        return legal == name ? name : $"{legal}-{FactId.Of(name)[..8]}";
    }

    // Kafka allows "." and "_" too, but refuses two topics that differ in nothing else.
    [GeneratedRegex("[^A-Za-z0-9-]")]
    private static partial Regex Illegal();
}
