using System.Reactive.Linq;
using Prometheus;
using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Events;
using static StreamRisk.Monitor.Metrics.MonitorMetrics;

namespace StreamRisk.Monitor.Metrics;

/// <summary>Counts committed events. A series starts at 0 wherever it can be foreseen, or Prometheus would miss its first rise.</summary>
internal static class EventCounters
{
    private static readonly string[] Reasons =
    [
        FeedFault.Unreadable, FeedFault.TooLarge, FeedFault.NoSymbol, FeedFault.BadPrice, FeedFault.BadTime,
        RejectReasons.Late, RejectReasons.Future, RejectReasons.BadPrint, RejectReasons.UnknownSymbol, RejectReasons.TooManyBooks,
        RejectReasons.CannotValue,
    ];

    public static void Subscribe(IMetricFactory factory, CommittedEvents events, Board board)
    {
        CountInputs(factory, events);
        CountFits(factory, events);
        CountBreaches(factory, events, board);
    }

    private static void CountInputs(IMetricFactory factory, CommittedEvents events)
    {
        var ticks = factory.CreateCounter(Prefix + "ticks_total", "Ticks read.");
        var ignored = factory.CreateCounter(Prefix + "ticks_ignored_total", "Ticks and messages that were passed over without fault.", ["reason"]);
        var rejects = factory.CreateCounter(Prefix + "rejects_total", "Inputs that were not used.", ["reason"]);
        Array.ForEach(Reasons, reason => rejects.WithLabels(reason).Publish());
        events.Of<Rejected>().Subscribe(rejected => rejects.WithLabels(rejected.Reason).Inc(rejected.Count));
        events.Of<TickCounts>().StartWith(default(TickCounts)).Subscribe(counts =>
        {
            ticks.Inc(counts.Read);
            ignored.WithLabels("unknown-symbol").Inc(counts.UnknownSymbol);
            ignored.WithLabels("out-of-session").Inc(counts.OutOfSession);
            ignored.WithLabels("no-tick").Inc(counts.NoTick);
            ignored.WithLabels("no-price").Inc(counts.NoPrice);
        });
    }

    private static void CountFits(IMetricFactory factory, CommittedEvents events)
    {
        var bars = factory.CreateCounter(Prefix + "bars_total", "Bars whose forecasts went out.", ["universe"]);
        var fits = factory.CreateCounter(Prefix + "fits_total", "Fits of a symbol or of the dependence.", ["universe", "outcome"]);
        var durations = factory.CreateHistogram(
            Prefix + "fit_duration_seconds", "The time that a whole refit took.", ["universe"], new() { Buckets = Histogram.ExponentialBuckets(0.01, 2.5, 12) });
        events.Of<Forecast>().Where(forecast => forecast.Kind == ForecastKinds.Bar).DistinctUntilChanged(forecast => (forecast.Universe, forecast.AsOf))
            .Subscribe(forecast => bars.WithLabels(forecast.Universe).Inc());
        events.Of<FitTimed>().Subscribe(timed => durations.WithLabels(timed.Universe).Observe(timed.Duration.TotalSeconds));
        events.Of<ModelFit>().Subscribe(fit =>
        {
            fits.WithLabels(fit.Universe, "adopted").Inc(Flag(fit.Adopted));
            fits.WithLabels(fit.Universe, "rejected").Inc(Flag(!fit.Adopted));
        });
    }

    private static void CountBreaches(IMetricFactory factory, CommittedEvents events, Board board)
    {
        var breaches = factory.CreateCounter(Prefix + "breaches_total", "Breaches that occurred or opened.", ["universe", "book", "kind", "confidence"]);
        var seen = new HashSet<(string, string)>();
        events.Of<Forecast>().Where(forecast => seen.Add((forecast.Universe, forecast.Book))).Subscribe(forecast =>
        {
            foreach (var confidence in board[forecast.Universe]?.Settings.Confidences ?? [])
            {
                breaches.WithLabels(forecast.Universe, forecast.Book, BreachKinds.VarException, Label(confidence.Level)).Publish();
            }
        });
        events.Of<Breach>().Where(breach => breach.State != BreachStates.Cleared)
            .Subscribe(breach => breaches.WithLabels(breach.Universe, breach.Book ?? "", breach.Kind, Label(breach.Confidence)).Inc());
        events.Of<UniverseReleased>().Subscribe(released =>
        {
            seen.RemoveWhere(book => book.Item1 == released.Universe);
            foreach (var labels in breaches.GetAllLabelValues().Where(labels => labels[0] == released.Universe).ToList())
            {
                breaches.RemoveLabelled(labels);
            }
        });
    }
}
