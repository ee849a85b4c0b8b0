using StreamRisk.Engine.Refits;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Refits;

/// <summary>One universe's fits in the refit pool. Disposing it cancels those that are under way.</summary>
/// <param name="wait">Blocks for a result, as an offline run must.</param>
/// <param name="finished">Hears how long each fit took, on the pool's thread.</param>
internal sealed class PooledFits(RefitPool pool, bool wait, Action<TimeSpan>? finished = null, CancellationToken stop = default) : IFitSource, IDisposable
{
    private readonly Dictionary<FitJob, Task<FitResult>> running = new(ReferenceEqualityComparer.Instance);
    private readonly CancellationTokenSource cancel = CancellationTokenSource.CreateLinkedTokenSource(stop);

    public void Start(FitJob job)
    {
        if (!running.ContainsKey(job))
        {
            var options = new ParallelOptions { TaskScheduler = pool, MaxDegreeOfParallelism = pool.MaximumConcurrencyLevel, CancellationToken = cancel.Token };
            running[job] = Task.Factory.StartNew(() => Run(job, options), cancel.Token, TaskCreationOptions.DenyChildAttach, pool);
        }
    }

    public FitResult? Result(FitJob job)
    {
        Start(job);
        return (wait || running[job].IsCompleted) && running.Remove(job, out var task) ? task.GetAwaiter().GetResult() : null;
    }

    public void Dispose()
    {
        cancel.Cancel();
        cancel.Dispose();
    }

    private FitResult Run(FitJob job, ParallelOptions options)
    {
        var start = TimeProvider.System.GetTimestamp();
        var result = job.Run(options);
        finished?.Invoke(TimeProvider.System.GetElapsedTime(start));
        return result;
    }
}
