using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Tests.Kafka.Stages;

internal sealed class CrashException : Exception;

/// <summary>
/// One input partition and any output topics, in memory. With transactions, nothing of a member's shows before its
/// commit, and a member that has been replaced cannot commit. Without, each topic takes records at its own pace.
/// </summary>
internal sealed class SimulatedCluster(IReadOnlyList<byte[]> input, bool transactional, Rng random)
{
    public static readonly PartitionId Input = new("in", 0);

    private readonly Dictionary<string, List<OutputRecord>> topics = [];
    private int generation;

    /// <summary>The call to the log, counted over all members, before or after which the process dies.</summary>
    public int CrashAt { get; set; } = -1;

    /// <summary>The chance that the group refuses a commit, as in a rebalance.</summary>
    public double Refusals { get; init; }

    /// <summary>The number of transactions' markers after the last record.</summary>
    public int Markers { get; set; }

    public int Steps { get; private set; }

    public long? Committed { get; private set; }

    public List<OutputRecord> Topic(string name) => topics.TryGetValue(name, out var records) ? records : topics[name] = [];

    /// <summary>A new member, which takes the partition from any before it.</summary>
    public Member Join() => new(this, ++generation, input, transactional, random);

    private void Step()
    {
        if (Steps++ == CrashAt)
        {
            throw new CrashException();
        }
    }

    internal sealed class Member(SimulatedCluster cluster, int generation, IReadOnlyList<byte[]> input, bool transactional, Rng random) : IStageLog
    {
        private readonly List<OutputRecord> sent = [];
        private IPartitionListener? listener;
        private long? position;
        private bool begun;
        private bool paused;

        public bool Transactional => transactional;

        public void Subscribe(IPartitionListener listener) => this.listener = listener;

        /// <summary>The group takes the partition away, in good order or not.</summary>
        public void Leave(bool revoked) => (revoked ? listener!.Revoked : (Action<IReadOnlyList<PartitionId>>)listener!.Lost)([Input]);

        public bool TryPoll(TimeSpan timeout, out InputRecord record)
        {
            position ??= listener!.Assigned([Input])[0].Offset ?? 0;
            var any = !paused && position < input.Count && random.NextDouble() < 0.6;
            record = any ? new(Input, position.Value, null, input[(int)position++], default) : default;
            return any;
        }

        /// <summary>The broker loses the records from this offset on.</summary>
        public void Truncate(long offset)
        {
            position = offset;
            listener!.Truncated(Input, offset);
        }

        public void Pause(PartitionId partition) => paused = true;

        public void Resume(PartitionId partition) => paused = false;

        public void Seek(PartitionId partition, Bookmark place) => (position, paused) = (place.Offset ?? 0, false);

        public void Claim(IReadOnlyList<PartitionId> partitions)
        {
        }

        public void Release(IReadOnlyList<PartitionId> partitions)
        {
        }

        public void Leave() => listener = null;

        public IReadOnlyDictionary<PartitionId, long> CommittedOffsets(IReadOnlyList<PartitionId> partitions) =>
            cluster.Committed is { } offset ? new Dictionary<PartitionId, long> { [Input] = offset } : [];

        public long PolledTo(PartitionId partition) => position == input.Count ? input.Count + cluster.Markers : position ?? 0;

        public Confirmation? Confirmed(PartitionId partition) => null;

        public IEnumerable<InputRecord> ReadBackwards(PartitionId partition) =>
            cluster.Topic(partition.Topic).Select((record, offset) => new InputRecord(partition, offset, record.Key, record.Value, default)).Reverse();

        public void Begin() => Call(() => begun = true);

        public void Produce(OutputRecord record) => Call(() =>
        {
            Assert.True(begun);
            sent.Add(record);
            if (!transactional && random.NextDouble() < 0.5)
            {
                Store(record.Topic);
            }
        });

        public void Flush() => Call(() => Store(transactional ? "" : null));

        public bool Commit(IReadOnlyDictionary<PartitionId, long> offsets)
        {
            var accepted = generation == cluster.generation && random.NextDouble() >= cluster.Refusals;
            Flush();
            Call(() =>
            {
                Store(accepted ? null : "");
                sent.Clear();
                (cluster.Committed, begun) = (accepted ? offsets[Input] : cluster.Committed, false);
            });
            return accepted;
        }

        public void Dispose()
        {
        }

        private void Call(Action effect)
        {
            cluster.Step();
            effect();
            cluster.Step();
        }

        /// <param name="topic">Null for all.</param>
        private void Store(string? topic)
        {
            bool Due(OutputRecord record) => topic is null || record.Topic == topic;
            sent.FindAll(Due).ForEach(record => cluster.Topic(record.Topic).Add(record));
            sent.RemoveAll(Due);
        }
    }
}
