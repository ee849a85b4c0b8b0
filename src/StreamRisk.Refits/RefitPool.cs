using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace StreamRisk.Refits;

/// <summary>
/// A fixed number of threads for fits, apart from the thread pool, and at a low priority, so that ticks and requests
/// go first. Its queue is bounded by the engine, which has one fit under way for each model.
/// </summary>
internal sealed class RefitPool : TaskScheduler, IDisposable
{
    [ThreadStatic]
    private static bool onWorker;

    private readonly BlockingCollection<Task> queue = [];

    public RefitPool(int workers)
    {
        MaximumConcurrencyLevel = workers;
        for (var i = 0; i < workers; i++)
        {
            new Thread(Work) { IsBackground = true, Name = "refit", Priority = ThreadPriority.BelowNormal }.Start();
        }
    }

    public override int MaximumConcurrencyLevel { get; }

    public void Dispose() => queue.CompleteAdding();

    protected override void QueueTask(Task task) => queue.Add(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => onWorker && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => queue;

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);

    private void Work()
    {
        // Linux ignores Thread.Priority, but there a nice value belongs to the calling thread alone.
        if (OperatingSystem.IsLinux())
        {
            _ = Nice(5);
        }

        onWorker = true;
        foreach (var task in queue.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
        }
    }
}
