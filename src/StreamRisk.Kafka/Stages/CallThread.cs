using System.Collections.Concurrent;

namespace StreamRisk.Kafka.Stages;

/// <summary>Makes calls that may never return, one after the other, so that their caller is free to stop waiting.</summary>
internal sealed class CallThread : IDisposable
{
    private readonly BlockingCollection<(Action Call, TaskCompletionSource Done)> calls = [];

    public CallThread() => new Thread(Run) { Name = "kafka calls", IsBackground = true }.Start();

    public Task Start(Action call)
    {
        var done = new TaskCompletionSource();
        calls.Add((call, done));
        return done.Task;
    }

    /// <summary>The thread ends after the calls that it has been given.</summary>
    public void Dispose() => calls.CompleteAdding();

    private void Run()
    {
        foreach (var (call, done) in calls.GetConsumingEnumerable())
        {
            try
            {
                call();
                done.SetResult();
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        }
    }
}
