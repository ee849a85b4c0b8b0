using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Breaches;

internal readonly record struct BreachKey(string Kind, string Measure, string? Book = null, string? Symbol = null);

/// <summary>What a breach event says, beside its key.</summary>
internal sealed record Evidence(
    string Message, double? Threshold = null, double? Observed = null, double? Confidence = null, string? ForecastId = null, IReadOnlyList<Contributor>? Contributors = null);

/// <param name="Events">The number of events since <paramref name="Anchor"/>, the last close, which makes each id new.</param>
internal sealed record OpenBreachesState(IReadOnlyList<Breach> Open, DateTime Anchor, int Events);

/// <summary>The breaches that last: one event when each opens, and one when it clears.</summary>
internal sealed class OpenBreaches(string universe, OpenBreachesState? saved)
{
    private readonly Dictionary<BreachKey, Breach> open = (saved?.Open ?? []).ToDictionary(KeyOf);
    private DateTime anchor = saved?.Anchor ?? default;

    public int Events { get; private set; } = saved?.Events ?? 0;

    public IReadOnlyList<Breach> All => [.. open.Values.OrderBy(breach => breach.Time).ThenBy(breach => breach.Id, StringComparer.Ordinal)];

    public static BreachKey KeyOf(Breach breach) => new(breach.Kind, breach.Measure ?? "", breach.Book, breach.Symbol);

    public bool IsOpen(BreachKey key) => open.ContainsKey(key);

    /// <summary>Null unless it is open.</summary>
    public DateTime? OpenedAt(BreachKey key) => open.GetValueOrDefault(key)?.Time;

    public void BarClosed(DateTime end) => (anchor, Events) = (end, 0);

    /// <summary>Opens the breach if it is not open, and clears it if it is.</summary>
    public void Toggle(BreachKey key, DateTime time, Evidence evidence, IEngineOutput output)
    {
        var state = open.Remove(key) ? BreachStates.Cleared : BreachStates.Opened;
        var breach = new Breach
        {
            Id = FactId.Of(key.Kind, universe, key.Book, key.Symbol, key.Measure, state, anchor, Events++),
            Kind = key.Kind,
            State = state,
            Universe = universe,
            Book = key.Book,
            Symbol = key.Symbol,
            Measure = key.Measure,
            Time = time,
            Confidence = evidence.Confidence,
            Threshold = evidence.Threshold,
            Observed = evidence.Observed,
            ForecastId = evidence.ForecastId,
            Contributors = evidence.Contributors,
            Message = evidence.Message,
        };
        if (state == BreachStates.Opened)
        {
            open[key] = breach;
        }

        output.Breach(breach);
    }

    public OpenBreachesState Save() => new(All, anchor, Events);
}
