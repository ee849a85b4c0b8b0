using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Breaches;

/// <summary>What is published when figures could not be worked out.</summary>
internal static class Failures
{
    public const string Measure = "failure";

    /// <summary>Whether other books or tests may yet succeed.</summary>
    public static bool IsLocal(Exception error) => error is not (IOException or OutOfMemoryException or OperationCanceledException);

    public static Breach OfUniverse(string universe, string cause, DateTime time) => new()
    {
        Id = FactId.Of(BreachKinds.Model, universe, Measure, time),
        Kind = BreachKinds.Model,
        State = BreachStates.Opened,
        Universe = universe,
        Measure = Measure,
        Time = time,
        Message = $"The figures of all its books are unknown, and their limits are not checked. The engine failed, and is tried again: {cause}",
    };

    public static Breach Cleared(Breach opened, DateTime time) =>
        opened with { Id = FactId.Of(opened.Id, BreachStates.Cleared), State = BreachStates.Cleared, Time = time, Message = "The engine runs again." };

    /// <summary>A forecast that says of each figure that it is unknown. A breached limit stays so.</summary>
    public static Forecast Unknown(Forecast known, string id, string cause) => new()
    {
        Id = id,
        Kind = known.Kind,
        Universe = known.Universe,
        Book = known.Book,
        AsOf = known.AsOf,
        Currency = known.Currency,
        Model = known.Model with { Status = ModelStatuses.Stale, Detail = $"The figures could not be worked out: {cause}" },
        Incomplete = true,
        Limits = known.Limits?.Select(use => use with { Observed = null, State = use.State == "ok" ? "unknown" : use.State }).ToList(),
    };
}
