using System.Reactive.Disposables;
using System.Reactive.Linq;
using Confluent.Kafka;
using StreamRisk.Contracts;

namespace StreamRisk.Client;

/// <summary>
/// The monitor's topics as streams: committed messages only, each id once, and in order for each book.
/// Each subscription has its own consumer and thread until it is disposed; share one with <c>Publish()</c>.
/// A stream rides out a broker outage. It ends with a <see cref="KafkaException"/> when access to its topic or group is refused,
/// or when retention removed messages that it had not read.
/// </summary>
public sealed class RiskSubscriber
{
    private static readonly TimeSpan TimeToCommit = TimeSpan.FromSeconds(5);
    private readonly string bootstrap;
    private readonly SubscriberOptions options;

    public RiskSubscriber(string bootstrap, SubscriberOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(bootstrap);
        (this.bootstrap, this.options) = (bootstrap, options ?? new());
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(this.options.RememberedIds);
        if (this.options is { MustResume: true, Group: null })
        {
            throw new ArgumentException("Only a subscriber with a Group can resume.", nameof(options));
        }
    }

    /// <summary>Both <c>bar</c> and <c>live</c> forecasts, of every book.</summary>
    public IObservable<Forecast> Forecasts => Stream<Forecast>(options.ForecastsTopic);

    public IObservable<Breach> Breaches => Stream<Breach>(options.BreachesTopic);

    public IObservable<ModelFit> ModelFits => Stream<ModelFit>(options.ModelsTopic);

    public IObservable<Reject> Rejects => Stream<Reject>(options.RejectsTopic);

    private IObservable<T> Stream<T>(string topic)
        where T : class => Observable.Create<T>(observer =>
    {
        var reader = new TopicReader(bootstrap, topic, options);
        var subscription = new CancellationDisposable();
        var thread = new Thread(() => Deliver(topic, reader, observer, subscription.Token)) { IsBackground = true, Name = $"StreamRisk {topic}" };
        thread.Start();
        return () =>
        {
            subscription.Dispose();
            if (options.Group is not null && Thread.CurrentThread != thread)
            {
                thread.Join(TimeToCommit);
            }
        };
    });

    private void Deliver<T>(string topic, TopicReader reader, IObserver<T> observer, CancellationToken stop)
        where T : class
    {
        var sieve = new MessageSieve<T>(options.RememberedIds);
        using (reader)
        {
            try
            {
                foreach (var record in reader.Records(stop))
                {
                    if (sieve.Pass(record.Message.Value, out var fault) is { } message)
                    {
                        observer.OnNext(message);
                    }
                    else if (fault is not null)
                    {
                        options.OnProblem($"{record.Topic}, partition {record.Partition.Value}, offset {record.Offset.Value} is skipped: {fault}");
                    }
                }
            }
            catch (KafkaException error) when (!stop.IsCancellationRequested)
            {
                observer.OnError(StreamErrors.Explain(error, topic, options.Group));
            }
        }
    }
}
