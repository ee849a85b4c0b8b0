using System.Collections.Concurrent;
using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Kafka.Clients;

/// <summary>
/// Asks the broker, on a thread of its own, where the assigned partitions end. A consumer that hears nothing cannot
/// tell a quiet market from a lost connection, or from a producer's open transaction; an answer here can.
/// </summary>
internal sealed class EndOffsetProbe : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<PartitionId, ReadProgress> partitions = new();
    private readonly CancellationTokenSource stop = new();
    private readonly KafkaCluster cluster;
    private readonly string group;
    private readonly IStageMonitor monitor;
    private readonly TimeProvider time;
    private readonly Thread thread;

    public EndOffsetProbe(KafkaCluster cluster, string group, IStageMonitor monitor, TimeProvider time)
    {
        this.cluster = cluster;
        this.group = group;
        this.monitor = monitor;
        this.time = time;
        thread = new(Run) { IsBackground = true, Name = "end offsets" };
        thread.Start();
    }

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    /// <summary>It counts as stuck until the first answer, so that a probe that hangs is noticed too.</summary>
    public ReadProgress Watch(PartitionId partition, Bookmark start) => partitions[partition] = new(start) { StuckSince = Now };

    public void Forget(PartitionId partition) => partitions.TryRemove(partition, out _);

    public void Stop() => stop.Cancel();

    public void Dispose()
    {
        Stop();
        thread.Join();
        stop.Dispose();
    }

    // A client that has been refused does not ask again soon for a topic's partitions and leaders. A new one does.
    private void Run()
    {
        while (!stop.IsCancellationRequested)
        {
            using var all = cluster.Reader(group, IsolationLevel.ReadUncommitted);
            var committed = new Lazy<IConsumer<byte[]?, byte[]?>>(() => cluster.Reader(group));
            while (!stop.Token.WaitHandle.WaitOne(Interval) && AskAll(all, committed))
            {
            }

            if (committed.IsValueCreated)
            {
                committed.Value.Dispose();
            }

            stop.Token.WaitHandle.WaitOne(Interval);
        }
    }

    /// <summary>False if any partition gave no answer.</summary>
    private bool AskAll(IConsumer<byte[]?, byte[]?> all, Lazy<IConsumer<byte[]?, byte[]?>> committed)
    {
        var answered = true;
        foreach (var (partition, progress) in partitions.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            try
            {
                monitor.Hindered(partition, Ask(partition, progress, all, committed));
            }
            catch (KafkaException)
            {
                answered = false;
                progress.SawNothing();
                progress.StuckSince = null;
                monitor.Hindered(partition, Hindrance.NoLeader);
            }
        }

        return answered;
    }

    private Hindrance? Ask(PartitionId partition, ReadProgress progress, IConsumer<byte[]?, byte[]?> all, Lazy<IConsumer<byte[]?, byte[]?>> committed)
    {
        var asked = Now;
        progress.StuckSince ??= asked;
        var ends = all.QueryWatermarkOffsets(partition.Native, Timeout);
        var position = Math.Max(ends.Low, progress.Position);
        progress.Saw(ends.Low == ends.High ? 0 : ends.High, asked);
        monitor.Lag(partition, Math.Max(0, ends.High - position));

        var standsStill = position < ends.High && position == progress.Probed && !progress.Paused;
        var awaitsCommit = standsStill && committed.Value.QueryWatermarkOffsets(partition.Native, Timeout).High <= position;
        progress.Probed = position;
        progress.StuckSince = standsStill && !awaitsCommit ? progress.StuckSince : null;
        return awaitsCommit ? Hindrance.OpenTransaction : null;
    }
}
