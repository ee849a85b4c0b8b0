using System.Diagnostics;
using System.Text.Json;
using Confluent.Kafka;
using MathNet.Numerics.Statistics;
using StreamRisk.Contracts;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Monitoring;

/// <summary>How long users wait: for a live forecast, for a what-if, and for a restart.</summary>
internal static class LatencyBenchmark
{
    private const int WarmUpSeconds = 6, Seconds = 15;

    /// <summary>Producer, broker, monitor and subscriber share the process. With a refit on every bar of a second, the pool is never at rest.</summary>
    public static void Live()
    {
        Hops();
        Live(ticksPerSecond: 1000, refitEvery: 100_000);
        Live(ticksPerSecond: 100_000, refitEvery: 100_000);
        Live(ticksPerSecond: 100_000, refitEvery: 1);
    }

    public static void WhatIf()
    {
        using var load = new Workload(symbols: 30, books: 100, positions: 30);
        using var rig = new Rig(load);
        var host = rig.StartWarm();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(host.Url) };
        double Median(Func<int, Task<HttpResponseMessage>> request) => Enumerable.Range(0, 1000).Select(round =>
        {
            var start = Stopwatch.GetTimestamp();
            request(round).GetAwaiter().GetResult().EnsureSuccessStatusCode().Dispose();
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }).ToArray()[200..].Median();

        var whatIf = Median(round => client.PostAsync("/api/what-if", new StringContent($$"""{"book":"b{{round % 100}}","trades":{"S{{round % 30}}":500} }""")));
        var health = Median(_ => client.GetAsync("/healthz"));
        Console.WriteLine(Invariant($"30 symbols, 100 books: POST /api/what-if {whatIf:F2} ms at the median, {whatIf / health:F1} times /healthz"));
        Rig.Stop(host);
    }

    /// <summary>A new process, after 600 bars. The time counts from its start, so it includes the runtime's, and joining the group.</summary>
    public static void Restart()
    {
        using var load = new Workload(symbols: 30, books: 100, positions: 30);
        using var rig = new Rig(load);
        var asOf = default(DateTime);
        var host = rig.StartWarm(events => events.Of<Forecast>().Subscribe(forecast => asOf = forecast.AsOf));
        using (var publisher = rig.Publisher())
        {
            load.Ticks(600 * 30, perBar: 30).ToList().ForEach(tick => publisher.Publish(tick.Symbol, tick.Time, tick.Price));
            publisher.Flush();
        }

        Rig.Until(() => asOf == load.Now);
        Rig.Stop(host);
        using var subscriber = Subscribe(rig);
        var start = Stopwatch.GetTimestamp();
        using var process = rig.StartProcess();
        var first = Next(subscriber, TimeSpan.FromMinutes(1))!;
        Console.WriteLine(Invariant($"30 symbols, 100 books: a forecast ({first.Model.Status}, version {first.Model.Version}) {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s after the start"));
        process.Kill();
    }

    private static IConsumer<byte[]?, byte[]?> Subscribe(Rig rig)
    {
        var consumer = rig.Cluster.Consumer(new() { FetchWaitMaxMs = 1 }, new() { GroupId = "subscriber" });
        var partitions = Enumerable.Range(0, 4).Select(partition => new TopicPartition("risk.forecasts", partition));
        consumer.Assign([.. partitions.Select(partition => new TopicPartitionOffset(partition, consumer.QueryWatermarkOffsets(partition, TimeSpan.FromSeconds(5)).High))]);
        return consumer;
    }

    private static Forecast? Next(IConsumer<byte[]?, byte[]?> consumer, TimeSpan timeout)
    {
        ConsumeResult<byte[]?, byte[]?>? result;
        while ((result = consumer.Consume(timeout)) is { IsPartitionEOF: true })
        {
        }

        return result is null ? null : JsonSerializer.Deserialize<Forecast>(result.Message.Value, Wire.Json);
    }

    /// <summary>A tick's way has three hops: to the bar stage, to the risk stage and to the subscriber.</summary>
    private static void Hops()
    {
        using var load = new Workload(symbols: 1, books: 1, positions: 1);
        using var rig = new Rig(load);
        using var producer = rig.Cluster.Producer(new() { LingerMs = 0 }, new());
        using var consumer = rig.Cluster.Consumer(new() { FetchWaitMaxMs = 1 }, new() { GroupId = "hops" });
        var partition = new TopicPartition("hops", 0);
        consumer.Assign(new TopicPartitionOffset(partition, Offset.Beginning));
        var waits = Enumerable.Range(0, 1100).Select(_ =>
        {
            var start = Stopwatch.GetTimestamp();
            for (var hop = 0; hop < 3; hop++)
            {
                producer.Produce(partition, new() { Value = new byte[80] });
                consumer.Consume();
            }

            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }).ToArray()[100..];
        Console.WriteLine(Invariant($"three bare hops: median {waits.Median():F1} ms, p99 {waits.Percentile(99):F1} ms"));
    }

    // Every tick counts: its wait ends when the first forecast that is as of it, or later, has been consumed.
    private static void Live(int ticksPerSecond, int refitEvery)
    {
        var now = DateTime.UtcNow;
        using var load = new Workload(
            symbols: 30, books: 10, positions: 30, $"refresh: 10ms, model: {{ refitEvery: {refitEvery} }}", barSeconds: 1, now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond)));
        using var rig = new Rig(load);
        var fits = 0;
        var host = rig.StartWarm(events => events.Of<ModelFit>().Subscribe(_ => fits++));
        using var subscriber = Subscribe(rig);
        var producing = Task.Factory.StartNew(() => Produce(rig, load, ticksPerSecond), TaskCreationOptions.LongRunning);
        var (waits, covered) = (new List<double>(), DateTime.UtcNow.AddSeconds(WarmUpSeconds));
        while (!producing.IsCompleted)
        {
            if (Next(subscriber, TimeSpan.FromMilliseconds(100)) is { Kind: ForecastKinds.Live, Book: "b9" } forecast)
            {
                for (var seen = DateTime.UtcNow; covered <= forecast.AsOf; covered = covered.AddMilliseconds(1))
                {
                    waits.Add((seen - covered).TotalMilliseconds);
                }
            }
        }

        Rig.Stop(host);
        Console.WriteLine(Invariant($"30 symbols, 10 books, {producing.Result:N0} ticks a second, {fits} fits: median {waits.Median():F0} ms, p99 {waits.Percentile(99):F0} ms"));
    }

    private static double Produce(Rig rig, Workload load, int ticksPerSecond)
    {
        using var publisher = rig.Publisher();
        var (clock, second) = (Stopwatch.StartNew(), 0);
        while (clock.Elapsed.TotalSeconds < WarmUpSeconds + Seconds)
        {
            if (second != DateTime.UtcNow.Second)
            {
                second = DateTime.UtcNow.Second;
                load.Step();
            }

            for (var (now, due) = (DateTime.UtcNow, clock.Elapsed.TotalSeconds * ticksPerSecond); publisher.Count < due;)
            {
                var symbol = (int)(publisher.Count % load.Symbols.Length);
                publisher.Publish(symbol, now, load.Prices[symbol] + now.Millisecond * 1e-6);
            }

            Thread.Sleep(1);
        }

        return publisher.Count / clock.Elapsed.TotalSeconds;
    }
}
