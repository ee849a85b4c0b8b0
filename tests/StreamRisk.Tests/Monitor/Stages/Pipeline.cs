using System.Text;
using StreamRisk.Contracts;
using StreamRisk.Engine;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.Models.Rolling;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>Both stages of the monitor with no broker, on a clock that only the test moves.</summary>
internal sealed class Pipeline : IEngineOutput, IFitSource, IDisposable
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<PartitionId, IStageTask> tasks = [];
    private readonly Dictionary<PartitionId, long> offsets = [];
    private StageBench bench;
    private List<Universe> engines;
    private LaneContext context;

    public Pipeline(string yaml)
    {
        bench = new(yaml) { Now = new(2026, 3, 4, 15, 0, 0, DateTimeKind.Utc) };
        engines = [.. bench.Settings.Universes.Select(universe => new Universe(universe.Settings))];
        context = Context();
        foreach (var feed in bench.Settings.Feeds)
        {
            TaskOf(new(feed.Topic, 0));
        }
    }

    public DateTime Now => bench.Now;

    public List<Forecast> Forecasts { get; } = [];

    public List<Breach> Breaches { get; } = [];

    public List<(string Reason, string Detail)> Rejects { get; } = [];

    public List<TickCounts> Counts { get; } = [];

    /// <summary>The value of a book at each close.</summary>
    public List<double?> Closes(string book) => Bars(book).ConvertAll(forecast => forecast.Value);

    public List<Forecast> Bars(string book) => Forecasts.FindAll(forecast => forecast.Book == book && forecast.Kind == ForecastKinds.Bar);

    public Forecast Latest(string book)
    {
        engines.ForEach(engine => engine.Refresh(Now, Watching.Prices, this));
        return Forecasts.Last(forecast => forecast.Book == book);
    }

    public Pipeline Send(string topic, string? value, string? key = null, int partition = 0, DateTime? written = null) =>
        Send(new(topic, partition), key is null ? null : Encoding.UTF8.GetBytes(key), value is null ? null : Encoding.UTF8.GetBytes(value), written);

    public Pipeline Send(PartitionId partition, byte[]? key, byte[]? value, DateTime? written = null)
    {
        offsets[partition] = offsets.GetValueOrDefault(partition, -1) + 1;
        TaskOf(partition).Process(new(partition, offsets[partition], key, value, written ?? Now), bench.Outbox);
        Deliver();
        return this;
    }

    /// <summary>Lets time pass, with every partition read to its end.</summary>
    public Pipeline Wait(double seconds = 6)
    {
        var until = Now.AddSeconds(seconds);
        do
        {
            bench.Now = until - Now < Step ? until : Now + Step;
            Pulse();
        }
        while (Now < until);
        return this;
    }

    /// <summary>Every task and engine goes on from its snapshot.</summary>
    public Pipeline Restart(string? yaml = null)
    {
        Pulse();
        var saved = tasks.ToDictionary(task => task.Key, task => task.Value.Save());
        Dispose();
        bench = yaml is null ? bench : new(yaml) { Now = Now };
        context = Context();
        engines = [.. engines.Zip(bench.Settings.Universes, (engine, now) => new Universe(now.Settings, UniverseState.Read(Stored.Write(engine.Save()), now.Settings), Now))];
        foreach (var (partition, state) in saved)
        {
            tasks[partition] = Open(partition, state);
        }

        return this;
    }

    public void Dispose()
    {
        foreach (var task in tasks.Values)
        {
            task.Dispose();
        }
    }

    void IFitSource.Start(FitJob job)
    {
    }

    FitResult? IFitSource.Result(FitJob job) => job.Run(new() { MaxDegreeOfParallelism = 1 });

    void IEngineOutput.Forecast(Forecast forecast) => Forecasts.Add(forecast);

    void IEngineOutput.Breach(Breach breach) => Breaches.Add(breach);

    void IEngineOutput.Refused(Origin origin, string reason, string detail, int count) => Rejects.Add((reason, detail));

    private LaneContext Context() => new(bench.Outputs, bench.Settings.Kafka.IdleAfter, () => bench.Settings.Feeds.ToDictionary(feed => feed.Topic, _ => 1), new());

    private IStageTask TaskOf(PartitionId partition) => tasks.GetValueOrDefault(partition) ?? (tasks[partition] = Open(partition, state: null));

    private IStageTask Open(PartitionId partition, byte[]? state)
    {
        var universes = bench.Settings.Universes.Select(universe => universe.Settings).ToList();
        if (bench.Settings.Feeds.FirstOrDefault(feed => feed.Topic == partition.Topic) is { } feed)
        {
            return TickTask.Open(partition, feed, universes, context, bench, state is null ? null : Stored.Read<TickTaskState>(state));
        }

        var saved = state is null ? null : Stored.Read<RelayTaskState>(state);
        IMessageReader reader = partition.Topic == bench.Settings.Kafka.Topics.Instruments
            ? new InstrumentMessages(bench.Settings)
            : new PositionMessages(bench.Settings, saved?.Memory);
        return new RelayTask(reader, bench.Outputs, universes.ConvertAll(universe => universe.Name), bench, saved);
    }

    private void Pulse()
    {
        foreach (var task in tasks.Values)
        {
            task.Pulse(new(Now, ReadThrough: Now, AttentiveSince: default), bench.Outbox);
        }

        Deliver();
    }

    private void Deliver()
    {
        Rejects.AddRange(bench.Rejects.Select(reject => (reject.Reason, reject.Detail)));
        Counts.AddRange(bench.Outbox.Notices.OfType<TickCounts>());
        foreach (var engine in engines)
        {
            foreach (var entry in bench.Journal(engine.Settings.Name))
            {
                engine.Apply(entry, this);
                while (!engine.Settled)
                {
                    engine.Step(this, LateFit.IsAwaited, this);
                }
            }
        }

        bench.Outbox.Clear();
    }
}
