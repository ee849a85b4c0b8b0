using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using MathNet.Numerics.Statistics;
using StreamRisk.Engine.Messages;
using StreamRisk.Kafka.Clients;
using StreamRisk.Monitor.Events;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Monitoring;

/// <summary>JSON ticks from Kafka into bars: the whole monitor beside a bare consume loop on the same topic.</summary>
internal static class ThroughputBenchmark
{
    private const int Partitions = 60, PerPartition = 50_000, Count = Partitions * PerPartition, Rounds = 5;

    /// <summary>The topic is filled first, with as much as the embedded broker keeps. Each clock starts after the first sixth.</summary>
    public static void Run()
    {
        using var load = new Workload(symbols: Partitions, books: 2, positions: 10, "model: ewma");
        using var rig = new Rig(load, Partitions);
        using (var producer = new PatientProducer(rig.Cluster, new() { LingerMs = 200 }, null, default))
        {
            foreach (var (symbol, time, price) in load.Ticks(Count, perBar: 60_000))
            {
                var json = Invariant($$"""{"symbol":"{{load.Symbols[symbol]}}","time":"{{Rfc3339.Of(time)}}","price":{{price}}}""");
                producer.Produce(new("ticks", Encoding.UTF8.GetBytes(load.Symbols[symbol]), Encoding.UTF8.GetBytes(json), symbol));
            }

            producer.Flush();
        }

        var rounds = Enumerable.Range(0, Rounds + 1).Select(round => (Bare: Bare(rig), Ours: Monitor(rig, $"round{round}"))).ToArray()[1..];
        double bare = rounds.Select(round => round.Bare.Rate).Median(), ours = rounds.Select(round => round.Ours.Rate).Median();
        Console.WriteLine(Invariant($"bare loop {bare:N0} a second, monitor {ours:N0}: {ours / bare:P0}"));
        Console.WriteLine(Invariant($"allocated a tick: bare loop {rounds[^1].Bare.Bytes:F0} B, monitor {rounds[^1].Ours.Bytes:F0} B"));
    }

    private static (double Rate, double Bytes) Bare(Rig rig)
    {
        using var consumer = rig.Cluster.Reader("bare");
        consumer.Assign(Enumerable.Range(0, Partitions).Select(partition => new TopicPartitionOffset("ticks", partition, 0)));
        var meter = new Meter();
        for (var read = 0; read < Count;)
        {
            if (!consumer.Consume().IsPartitionEOF && ++read % 10_000 == 0)
            {
                meter.Note(read);
            }
        }

        return meter.Result!.Value;
    }

    private static (double Rate, double Bytes) Monitor(Rig rig, string group)
    {
        var (meter, read) = (new Meter(), 0L);
        var host = rig.Start(events => events.Of<TickCounts>().Subscribe(counts => meter.Note(read += counts.Read)), group);
        Rig.Until(() => meter.Result is not null);
        Rig.Stop(host);
        return meter.Result!.Value;
    }

    private sealed class Meter
    {
        private (long Read, long Time, long Bytes)? start;

        public (double Rate, double Bytes)? Result { get; private set; }

        public void Note(long read)
        {
            start ??= read >= Count / 6 ? (read, Stopwatch.GetTimestamp(), GC.GetTotalAllocatedBytes()) : null;
            if (read == Count && start is var (before, time, bytes))
            {
                Result ??= ((read - before) / Stopwatch.GetElapsedTime(time).TotalSeconds, (GC.GetTotalAllocatedBytes() - bytes) / (double)(read - before));
            }
        }
    }
}
