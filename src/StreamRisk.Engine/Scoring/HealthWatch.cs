using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Messages;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;

namespace StreamRisk.Engine.Scoring;

/// <summary>Keeps a <c>model</c> breach open for each book whose model fails its checks.</summary>
internal sealed class HealthWatch(Confidence judged, BookTree books, Scorer scorer, OpenBreaches breaches)
{
    public void Check(DateTime time, IEngineOutput output)
    {
        foreach (var book in books.All)
        {
            var key = new BreachKey(BreachKinds.Model, "health", book.Name);
            var health = scorer.HealthOf(book.Name);
            if (health.Status == HealthStatus.Unhealthy != breaches.IsOpen(key))
            {
                var fault = health.Fault;
                breaches.Toggle(key, time, new(fault?.Reason ?? "The model passes its checks again.", fault?.Threshold, fault?.Observed, judged.Level), output);
            }
        }
    }
}
