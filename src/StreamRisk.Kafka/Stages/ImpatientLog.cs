using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

/// <summary>Kafka's client did not return from a call, whatever its timeout said.</summary>
internal sealed class StuckCallException(string message) : Exception(message);

/// <summary>
/// Says what a log waits for, and gives up a call that outlasts its patience, so that the stage can start over with new
/// clients. librdkafka does not keep its own timeouts when a coordinator is lost (its issues 5456 and 5511).
/// </summary>
internal sealed class ImpatientLog(IStageLog log, TimeSpan patience, IStageMonitor monitor) : IStageLog
{
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(3);

    private readonly CallThread calls = new();
    private Task? stuck;

    public bool Transactional => log.Transactional;

    public void Subscribe(IPartitionListener listener) => log.Subscribe(listener);

    public bool TryPoll(TimeSpan timeout, out InputRecord record) => log.TryPoll(timeout, out record);

    public void Pause(PartitionId partition) => log.Pause(partition);

    public void Resume(PartitionId partition) => log.Resume(partition);

    public void Seek(PartitionId partition, Bookmark place) => log.Seek(partition, place);

    public void Claim(IReadOnlyList<PartitionId> partitions) => Await("Kafka to end the transactions of former owners", () => log.Claim(partitions));

    public void Release(IReadOnlyList<PartitionId> partitions) => Await("Kafka to accept a transactional id", () => log.Release(partitions));

    public IReadOnlyDictionary<PartitionId, long> CommittedOffsets(IReadOnlyList<PartitionId> partitions) =>
        Await("Kafka to give its group's offsets", () => log.CommittedOffsets(partitions));

    public long PolledTo(PartitionId partition) => log.PolledTo(partition);

    public Confirmation? Confirmed(PartitionId partition) => log.Confirmed(partition);

    public IEnumerable<InputRecord> ReadBackwards(PartitionId partition)
    {
        monitor.Waiting($"its snapshots from {partition}");
        try
        {
            foreach (var record in log.ReadBackwards(partition))
            {
                yield return record;
            }
        }
        finally
        {
            monitor.Waiting(null);
        }
    }

    public void Begin()
    {
        monitor.Waiting("Kafka to take its outputs");
        log.Begin();
    }

    public void Produce(OutputRecord record) => log.Produce(record);

    public void Flush() => Await("Kafka to acknowledge its outputs", log.Flush);

    public bool Commit(IReadOnlyDictionary<PartitionId, long> offsets)
    {
        var accepted = Await("Kafka to commit its outputs and offsets", () => log.Commit(offsets));
        monitor.Waiting(accepted ? null : "its group to accept a commit");
        return accepted;
    }

    public void Leave() => log.Leave();

    // To destroy a client under a thread that is still in it would crash the process.
    public void Dispose()
    {
        calls.Dispose();
        var leaving = stuck is null ? Task.CompletedTask : Start(log.Leave);
        var disposing = Start(() =>
        {
            Task.WhenAll(leaving, stuck ?? Task.CompletedTask).ContinueWith(_ => { }, TaskScheduler.Default).Wait();
            log.Dispose();
        });
        Task.WaitAny([stuck is null ? disposing : leaving], Farewell);
        if (!disposing.IsCompleted)
        {
            monitor.Abandoned(disposing);
        }
    }

    private static Task Start(Action call) => Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private T Await<T>(string what, Func<T> call)
    {
        T result = default!;
        Await(what, () => { result = call(); });
        return result;
    }

    private void Await(string what, Action call)
    {
        monitor.Waiting(what);
        var running = calls.Start(call);
        if (Task.WaitAny([running], patience) < 0)
        {
            stuck = running;
            throw new StuckCallException($"It waited {patience.TotalSeconds:0} s for {what}.");
        }

        running.GetAwaiter().GetResult();
        monitor.Waiting(null);
    }
}
