using System.Collections.Concurrent;
using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Kafka.Clients;

/// <summary>
/// Asks the broker, on a thread of its own, where the assigned partitions end. A consumer that hears nothing cannot
/// tell a quiet market from a lost connection; an answer here can.
/// </summary>
internal sealed class EndOffsetProbe : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<PartitionId, Progress> partitions = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;

    public EndOffsetProbe(KafkaCluster cluster, string group, IStageMonitor monitor, TimeProvider time)
    {
        thread = new(() =>
        {
            using var reader = cluster.Reader(group);
            while (!stop.Token.WaitHandle.WaitOne(Interval))
            {
                try
                {
                    Ask(reader, monitor, time);
                }
                catch (KafkaException)
                {
                    // No answer is no proof of anything, and the next round asks again.
                }
            }
        })
        { IsBackground = true, Name = "end offsets" };
        thread.Start();
    }

    public Progress Watch(PartitionId partition, long position) => partitions[partition] = new() { Position = position };

    public void Forget(PartitionId partition) => partitions.TryRemove(partition, out _);

    public void Dispose()
    {
        stop.Cancel();
        thread.Join();
        stop.Dispose();
    }

    private void Ask(IConsumer<byte[]?, byte[]?> reader, IStageMonitor monitor, TimeProvider time)
    {
        foreach (var (partition, progress) in partitions.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            var asked = time.GetUtcNow().UtcDateTime;
            var ends = reader.QueryWatermarkOffsets(new(partition.Topic, partition.Number), Timeout);
            progress.Saw(ends.Low == ends.High ? 0 : ends.High, asked);
            monitor.Lag(partition, Math.Max(0, ends.High - Math.Max(ends.Low, progress.Position)));
        }
    }

    /// <summary>How far a consumer has come in one partition, against the ends that the broker has named.</summary>
    internal sealed class Progress
    {
        private readonly Lock gate = new();
        private (long End, DateTime At)? oldest, newest;
        private DateTime? through;

        public long Position { get; set; }

        /// <summary>The time of the newest answer whose end has been reached.</summary>
        public DateTime? Through()
        {
            lock (gate)
            {
                if (Position >= newest?.End)
                {
                    (through, oldest, newest) = (newest.Value.At, null, null);
                }
                else if (Position >= oldest?.End)
                {
                    (through, oldest) = (oldest.Value.At, newest);
                }

                return through;
            }
        }

        public void Saw(long end, DateTime at)
        {
            lock (gate)
            {
                newest = (end, at);
                oldest ??= newest;
            }
        }
    }
}
