using StreamRisk.Engine.Refits;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Refits;

/// <summary>One universe's fits in the refit pool, at most one for each model. Disposing it cancels those that are under way.</summary>
/// <param name="wait">Blocks for a result, as an offline run must.</param>
/// <param name="finished">Hears how long each fit took, on the pool's thread.</param>
internal sealed class PooledFits(RefitPool pool, bool wait, Action<TimeSpan>? finished = null, CancellationToken stop = default) : IFitSource, IDisposable
{
    private readonly Dictionary<object, Running> byOwner = [];

    /// <summary>Cancels the job that this one replaces, if any.</summary>
    public void Start(FitJob job)
    {
        var earlier = byOwner.GetValueOrDefault(job.Owner);
        if (earlier?.Job == job)
        {
            return;
        }

        earlier?.End();
        var cancel = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var options = new ParallelOptions { TaskScheduler = pool, MaxDegreeOfParallelism = pool.MaximumConcurrencyLevel, CancellationToken = cancel.Token };
        var task = Task.Factory.StartNew(() => Run(job, options), cancel.Token, TaskCreationOptions.DenyChildAttach, pool);
        byOwner[job.Owner] = new(job, task, cancel);
    }

    public FitResult? Result(FitJob job)
    {
        Start(job);
        var running = byOwner[job.Owner];
        if (!wait && !running.Task.IsCompleted)
        {
            return null;
        }

        try
        {
            return running.Task.GetAwaiter().GetResult();
        }
        finally
        {
            byOwner.Remove(job.Owner);
            running.End();
        }
    }

    public void Dispose()
    {
        foreach (var running in byOwner.Values)
        {
            running.End();
        }

        byOwner.Clear();
    }

    private FitResult Run(FitJob job, ParallelOptions options)
    {
        var start = TimeProvider.System.GetTimestamp();
        var result = job.Run(options);
        finished?.Invoke(TimeProvider.System.GetElapsedTime(start));
        return result;
    }

    private sealed record Running(FitJob Job, Task<FitResult> Task, CancellationTokenSource Cancel)
    {
        public void End()
        {
            Cancel.Cancel();
            Cancel.Dispose();
        }
    }
}
