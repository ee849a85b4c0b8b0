using System.Reactive.Linq;
using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Kafka.Cluster;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.MarketData.Files;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Hosting;
using StreamRisk.Monitor.Http;
using StreamRisk.Monitor.Readiness;
using static System.FormattableString;

namespace StreamRisk.Monitor.Publishing;

/// <summary>Plays a file into a running monitor, through Kafka, and sums up what came of it.</summary>
internal sealed class Replay
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private readonly MonitorHost host;
    private readonly SortedDictionary<(string Universe, string Book, int Horizon, double Confidence), (int Scored, int Breaches)> scores = [];
    private long read, rejected, fits, adopted;

    public Replay(MonitorHost host)
    {
        this.host = host;
        var events = host.Get<CommittedEvents>();
        events.Of<TickCounts>().Subscribe(counts => read += counts.Read);
        events.Of<Rejected>().Subscribe(each => rejected += each.Count);
        events.Of<ModelFit>().Subscribe(fit => (fits, adopted) = (fits + 1, adopted + (fit.Adopted ? 1 : 0)));
        events.Of<Scored>().Where(scored => scored.Score.Main).Subscribe(Count);
    }

    public async Task<RunEnd> RunAsync(PriceFile file, Speed speed, TextWriter results, CancellationToken stop)
    {
        var (link, status, log) = (host.Get<ClusterLink>(), host.Get<StatusReport>(), host.Get<ILogger<Replay>>());
        var start = TimeProvider.System.GetTimestamp();
        status.Replay = new(0, Done: false);
        await link.Prepared.WaitAsync(stop);
        var topic = TopicOf(host.Get<MonitorSettings>());
        using (var publisher = new TickPublisher(link.Cluster, host.Get<ClusterAdmin>(), topic, host.Get<Topology>().BarGroup, file.Symbols, log.Doubtful, stop))
        {
            await Task.Factory.StartNew(
                () => speed.Play(file, publisher, count => status.Replay = new(count, Done: false), stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        // All partitions found read to their ends, and quiet, after the last tick was written: so every tick has been read.
        var published = TimeProvider.System.GetUtcNow().UtcDateTime;
        var served = host.Get<ServedUniverses>().All;
        while (served.Count == 0 || !served.Values.All(universe => universe.Read(engine => engine.Settled && engine.Bars.QuietAt > published)))
        {
            await Task.Delay(Poll, stop);
        }

        await host.Get<CommittedEvents>().Of<Committed>().Skip(1).FirstAsync().RunAsync(stop);
        status.Replay = status.Replay with { Done = true };
        Summarise(status.Replay.Published, TimeProvider.System.GetElapsedTime(start), results);
        return host.Get<MonitorHealth>().Alarms.OffsetsLostCount == 0 ? RunEnd.Done : RunEnd.Failed;
    }

    public static string TopicOf(MonitorSettings settings) => settings.Feeds.FirstOrDefault(feed => feed.Format == FeedFormats.Default)?.Topic
        ?? throw new InputException($"--replay writes ticks in the {FeedFormats.Default} format, and no feed of the configuration has it.");

    private void Count(Scored scored)
    {
        lock (scores)
        {
            var key = (scored.Universe, scored.Score.Book, scored.Score.Horizon, scored.Score.Confidence.Level);
            var (count, breaches) = scores.GetValueOrDefault(key);
            scores[key] = (count + 1, breaches + (scored.Score.Outcome.Breached ? 1 : 0));
        }
    }

    private void Summarise(long published, TimeSpan elapsed, TextWriter results)
    {
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        results.WriteLine(Invariant($"Replay done in {elapsed.TotalSeconds:N1} s: {published:N0} ticks published, {read:N0} read, {rejected:N0} rejected."));
        results.WriteLine(Invariant($"{adopted:N0} of {fits:N0} fits adopted. Peak memory {process.PeakWorkingSet64 / 1e6:N0} MB."));
        lock (scores)
        {
            foreach (var ((universe, book, horizon, confidence), (count, breaches)) in scores)
            {
                var series = Invariant($"{Prose.Clip(universe)} {Prose.Clip(book)}, {confidence:0.###%}{(horizon == 1 ? "" : Invariant($" over {horizon} bars"))}");
                results.WriteLine(Invariant($"{series}: {breaches:N0} breaches in {count:N0} ({(double)breaches / count:0.00%})"));
            }
        }
    }
}
