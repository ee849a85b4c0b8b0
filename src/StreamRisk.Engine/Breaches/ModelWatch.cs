using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Models.Backtests;

namespace StreamRisk.Engine.Breaches;

/// <summary>Keeps the <c>model</c> breaches in step with each book's health and each suspected split.</summary>
internal sealed class ModelWatch(UniverseParts parts)
{
    public void Check(DateTime time, IEngineOutput output)
    {
        var (settings, breaches) = (parts.Settings, parts.Breaches);
        foreach (var book in parts.Books.All)
        {
            var (key, health) = (new BreachKey(BreachKinds.Model, "health", book.Name), parts.Scorer.HealthOf(book.Name));
            if (health.Status == HealthStatus.Unhealthy != breaches.IsOpen(key))
            {
                var fault = health.Fault;
                breaches.Toggle(key, time, new(fault?.Reason ?? "The model passes its checks again.", fault?.Threshold, fault?.Observed, settings.Confidences[^1].Level), output);
            }
        }

        foreach (var (symbol, name) in settings.Symbols.Index())
        {
            var (key, suspect) = (new BreachKey(BreachKinds.Model, "split", Symbol: name), parts.Splits[symbol]);
            if (suspect is not null != breaches.IsOpen(key))
            {
                breaches.Toggle(key, time, new(suspect?.Question(name) ?? $"The question about a split of {name} is answered, or a week old."), output);
            }
        }
    }

    /// <summary>Clears the breaches of books, symbols and limits that the configuration no longer has.</summary>
    public void ClearOrphans(DateTime time, IEngineOutput output)
    {
        foreach (var key in parts.Breaches.All.Select(OpenBreaches.KeyOf).Where(IsOrphan))
        {
            parts.Breaches.Toggle(key, time, new("What it was about is no longer configured."), output);
        }
    }

    private bool IsOrphan(BreachKey key) => key.Book is null
        ? !parts.Market.Symbols.ContainsKey(key.Symbol!)
        : parts.Books.Find(key.Book) is not { } book || (key.Kind != BreachKinds.Model && !LimitWatch.Sets(book.Limits, key.Measure));
}
