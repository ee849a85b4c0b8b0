using System.Diagnostics;
using Confluent.Kafka;

namespace StreamRisk.Client;

/// <summary>Reads the committed records of one topic, in a group or alone, and never skips one.</summary>
internal sealed class TopicReader : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LookForPartitions = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RepeatProblem = TimeSpan.FromMinutes(1);

    private readonly string topic;
    private readonly SubscriberOptions options;
    private readonly IConsumer<Ignore, byte[]?> consumer;
    private readonly Dictionary<ErrorCode, long> reportedAt = [];
    private CancellationToken stop;
    private int assigned;
    private bool lookedBefore;

    public TopicReader(string bootstrap, string topic, SubscriberOptions options)
    {
        (this.topic, this.options) = (topic, options);
        consumer = new ConsumerBuilder<Ignore, byte[]?>(Settings(bootstrap, topic, options))
            .SetLogHandler((_, _) => { })
            .SetErrorHandler((_, error) => Report(error))
            .SetPartitionsAssignedHandler((_, partitions) => GroupPositions(partitions))
            .Build();
    }

    public static ConsumerConfig Settings(string bootstrap, string topic, SubscriberOptions options)
    {
        var settings = new ConsumerConfig { FetchWaitMaxMs = 10, FetchQueueBackoffMs = 10, AutoCommitIntervalMs = 1000, ReconnectBackoffMaxMs = 1000 };
        foreach (var (key, value) in options.Client)
        {
            settings.Set(key, value);
        }

        settings.BootstrapServers = bootstrap;
        // The library wants a group's name even from a consumer that joins none.
        settings.GroupId = $"{options.Group ?? "streamrisk-subscriber"}.{topic}";
        settings.IsolationLevel = IsolationLevel.ReadCommitted;
        settings.AutoOffsetReset = AutoOffsetReset.Error;
        settings.EnableAutoCommit = options.Group is not null;
        settings.EnableAutoOffsetStore = false;
        settings.EnablePartitionEof = false;
        return settings;
    }

    /// <summary>A record counts as read only when the next is asked for, so one whose handling failed or was cut short comes again.</summary>
    public IEnumerable<ConsumeResult<Ignore, byte[]?>> Records(CancellationToken cancellation)
    {
        stop = cancellation;
        using var admin = new DependentAdminClientBuilder(consumer.Handle).Build();
        var sinceLook = Stopwatch.StartNew();
        while (!stop.IsCancellationRequested)
        {
            if (assigned == 0 || (options.Group is null && sinceLook.Elapsed > LookForPartitions))
            {
                TakeNewPartitions(admin);
                sinceLook.Restart();
            }

            if (Next() is { } record)
            {
                yield return record;
                if (options.Group is not null && !stop.IsCancellationRequested)
                {
                    Try(() => consumer.StoreOffset(record));
                }
            }
        }
    }

    public void Dispose()
    {
        try
        {
            consumer.Close();
        }
        catch (KafkaException error)
        {
            Report(error.Error);
        }

        consumer.Dispose();
    }

    private static bool Ends(Error error) =>
        error.IsFatal || error.Code is ErrorCode.Local_AutoOffsetReset or ErrorCode.TopicAuthorizationFailed or ErrorCode.GroupAuthorizationFailed;

    private ConsumeResult<Ignore, byte[]?>? Next()
    {
        ConsumeResult<Ignore, byte[]?>? record = null;
        Try(() => record = consumer.Consume(assigned == 0 ? 5 * Poll : Poll));
        return record;
    }

    private void TakeNewPartitions(IAdminClient admin) => Try(() =>
    {
        var found = admin.GetMetadata(topic, Patience).Topics.Single();
        if (found.Error.IsError)
        {
            lookedBefore |= found.Error.Code == ErrorCode.UnknownTopicOrPart;
            throw new KafkaException(found.Error);
        }

        if (options.Group is not null)
        {
            consumer.Subscribe(topic);
        }
        else if (found.Partitions.Count > assigned)
        {
            consumer.IncrementalAssign([.. Enumerable.Range(assigned, found.Partitions.Count - assigned).Select(partition => Start(new(topic, partition)))]);
            lookedBefore = true;
        }

        assigned = Math.Max(assigned, found.Partitions.Count);
    });

    // All that a partition holds is news if it was made after the subscription.
    private TopicPartitionOffset Start(TopicPartition partition) =>
        new(partition, options.FromBeginning || lookedBefore ? Offset.Beginning : consumer.QueryWatermarkOffsets(partition, Patience).High);

    // A new group's start is committed at once. Otherwise, on a quiet partition, a restart would move it to a later end.
    private List<TopicPartitionOffset> GroupPositions(List<TopicPartition> partitions)
    {
        List<TopicPartitionOffset> positions = [];
        while (partitions.Count > 0 && !stop.IsCancellationRequested && !Try(Find))
        {
            stop.WaitHandle.WaitOne(Poll);
        }

        return positions.Count > 0 ? positions : [.. partitions.Select(partition => new TopicPartitionOffset(partition, Offset.Stored))];

        void Find()
        {
            var committed = consumer.Committed(partitions, Patience).ToLookup(position => position.Offset == Offset.Unset);
            lookedBefore |= committed[false].Any();
            var starts = committed[true].Select(position => Start(position.TopicPartition)).ToList();
            positions = [.. committed[false], .. starts];
            if (starts.Where(start => !start.Offset.IsSpecial).ToList() is { Count: > 0 } ends)
            {
                Try(() => consumer.Commit(ends));
            }
        }
    }

    private bool Try(Action request)
    {
        try
        {
            request();
            return true;
        }
        catch (KafkaException error) when (!Ends(error.Error) || stop.IsCancellationRequested)
        {
            Report(error.Error);
            return false;
        }
    }

    private void Report(Error error)
    {
        if (!reportedAt.TryGetValue(error.Code, out var last) || Stopwatch.GetElapsedTime(last) > RepeatProblem)
        {
            reportedAt[error.Code] = Stopwatch.GetTimestamp();
            options.OnProblem($"{topic}: {error.Reason}");
        }
    }
}
