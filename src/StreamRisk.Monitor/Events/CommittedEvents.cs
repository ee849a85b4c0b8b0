using System.Reactive.Linq;
using System.Reactive.Subjects;

namespace StreamRisk.Monitor.Events;

/// <summary>
/// Carries what the stages have committed to the metrics, the API and the terminal, so that none of them shows a thing
/// that Kafka may yet forget. Subscribers run on a stage's thread, one at a time, and must be quick.
/// </summary>
internal sealed class CommittedEvents : IDisposable
{
    private readonly Subject<object> events = new();
    private readonly Lock gate = new();

    public IObservable<T> Of<T>() => events.OfType<T>();

    public void Publish(IReadOnlyList<object> notices)
    {
        lock (gate)
        {
            foreach (var notice in notices)
            {
                events.OnNext(notice);
            }
        }
    }

    public void Dispose() => events.OnCompleted();
}
