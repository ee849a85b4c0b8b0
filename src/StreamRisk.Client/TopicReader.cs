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
        var builder = new ConsumerBuilder<Ignore, byte[]?>(Settings(bootstrap, topic, options))
            .SetLogHandler((_, line) => options.OnLog?.Invoke(ClientSecrets.Scrub($"{line.Name} {line.Facility}: {line.Message}", options.Client)))
            .SetErrorHandler((_, error) => Report(error))
            .SetPartitionsAssignedHandler((_, partitions) => GroupPositions(partitions));
        consumer = (options.Token is null ? builder : builder.SetOAuthBearerTokenRefreshHandler((client, _) => GiveToken(client))).Build();
    }

    private string GroupId => $"{options.Group}.{topic}";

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
        settings.EnablePartitionEof = options.Group is not null;
        return settings;
    }

    /// <summary>A record counts as read only when the next is asked for, so one whose handling failed or was cut short comes again.</summary>
    public IEnumerable<ConsumeResult<Ignore, byte[]?>> Records(CancellationToken cancellation)
    {
        stop = cancellation;
        using var admin = new DependentAdminClientBuilder(consumer.Handle).Build();
        var sinceLook = Stopwatch.StartNew();

        // The library asks for its first token when it is polled.
        Try(() => consumer.Consume(TimeSpan.Zero));
        while (!stop.IsCancellationRequested)
        {
            if (assigned == 0 || (options.Group is null && sinceLook.Elapsed > LookForPartitions))
            {
                TakeNewPartitions(admin);
                sinceLook.Restart();
            }

            if (Next() is not { } record)
            {
                continue;
            }

            if (!record.IsPartitionEOF)
            {
                yield return record;
            }

            // The end lies beyond the last transaction's marker. An offset left at that marker would look like a loss once retention has taken it.
            if (options.Group is not null && !stop.IsCancellationRequested)
            {
                Try(() => consumer.StoreOffset(new TopicPartitionOffset(record.TopicPartition, record.IsPartitionEOF ? record.Offset : record.Offset + 1, record.LeaderEpoch)));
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

    private static bool Ends(Error error) => error.IsFatal
        || error.Code is ErrorCode.Local_AutoOffsetReset or ErrorCode.Local_NoOffset or ErrorCode.TopicAuthorizationFailed or ErrorCode.GroupAuthorizationFailed;

    private void GiveToken(IClient client)
    {
        try
        {
            var (value, expires) = options.Token!();
            client.OAuthBearerSetToken(value, expires.ToUnixTimeMilliseconds(), "streamrisk-subscriber");
        }
        catch (Exception error)
        {
            client.OAuthBearerSetTokenFailure($"{error.GetType().Name}: {error.Message}");
        }
    }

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

    private List<TopicPartitionOffset> GroupPositions(List<TopicPartition> partitions)
    {
        List<TopicPartitionOffset> positions = [];
        while (partitions.Count > 0 && !stop.IsCancellationRequested && !Try(() => positions = FindPositions(partitions)))
        {
            stop.WaitHandle.WaitOne(Poll);
        }

        return positions.Count > 0 ? positions : [.. partitions.Select(partition => new TopicPartitionOffset(partition, Offset.Stored))];
    }

    private List<TopicPartitionOffset> FindPositions(List<TopicPartition> partitions)
    {
        var committed = consumer.Committed(partitions, Patience);
        var hasRun = committed.Exists(position => !position.Offset.IsSpecial) || HasOffsetsElsewhere();
        if (options.MustResume && !hasRun)
        {
            throw new KafkaException(new Error(ErrorCode.Local_NoOffset, $"The group {GroupId} has no offsets to resume from. It is new, or they have expired."));
        }

        lookedBefore |= hasRun;
        var fromOldest = options.FromBeginning || lookedBefore;
        var starts = committed.ConvertAll(position => (Committed: position, Start: GroupStart.Of(position.Offset, consumer.QueryWatermarkOffsets(position.TopicPartition, Patience), fromOldest)));
        foreach (var (position, start) in starts.Where(each => each.Start.Doubt is not null))
        {
            options.OnProblem($"{topic}, partition {position.Partition.Value}, group {GroupId}: {start.Doubt}");
        }

        // A new start is committed at once. Otherwise, on a quiet partition, a restart would move it to a later end.
        var positions = starts.ConvertAll(each => each.Start.Offset == each.Committed.Offset ? each.Committed : new(each.Committed.TopicPartition, each.Start.Offset));
        if (positions.Except(committed).ToList() is { Count: > 0 } moved)
        {
            Try(() => consumer.Commit(moved));
        }

        return positions;
    }

    private bool HasOffsetsElsewhere() =>
        options.MustResume && consumer.Committed(Enumerable.Range(0, assigned).Select(number => new TopicPartition(topic, number)), Patience).Exists(position => !position.Offset.IsSpecial);

    private bool Try(Action request)
    {
        try
        {
            request();
            return true;
        }
        catch (KafkaException error) when (options.Group is null && StreamErrors.IsGroupRefused(error.Error))
        {
            // The library looks for the coordinator of a group that is never joined, and reads without it.
            return false;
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
            options.OnProblem($"{topic}: {ClientSecrets.Scrub(error.Reason, options.Client)}");
        }
    }
}
