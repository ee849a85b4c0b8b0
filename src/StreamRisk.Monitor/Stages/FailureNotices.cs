using StreamRisk.Contracts;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Stages;
using StreamRisk.Models.Specification;
using StreamRisk.Monitor.Boards;

namespace StreamRisk.Monitor.Stages;

/// <summary>Tells subscribers that a universe has stopped, so that none goes on trusting its last forecasts.</summary>
internal sealed class FailureNotices(Outputs outputs, Board board, KafkaCluster cluster, TimeProvider time)
{
    public void Publish(UniverseSettings universe, Exception error, Outbox outbox)
    {
        var now = time.GetUtcNow().UtcDateTime;
        var cause = cluster.Scrub(error.Message);
        var breach = Failures.OfUniverse(universe.Name, cause, now);
        outputs.Breach(outbox, breach);
        outputs.Journal(outbox, universe.Name, new RunFailed(breach));

        var shown = board[universe.Name]?.Forecasts ?? [];
        foreach (var last in shown.UnionBy(universe.Books.Select(book => Blank(universe, book, now)), forecast => forecast.Book))
        {
            outputs.Forecast(outbox, Failures.Unknown(last with { Kind = ForecastKinds.Live }, FactId.Of(breach.Id, last.Book), cause));
        }
    }

    private static Forecast Blank(UniverseSettings universe, BookSettings book, DateTime now) => new()
    {
        Id = "",
        Kind = ForecastKinds.Live,
        Universe = universe.Name,
        Book = book.Name,
        AsOf = now,
        Currency = universe.Currency,
        Model = new(Names.Of(universe.Model.Kind), 0, ModelStatuses.Stale),
    };
}
