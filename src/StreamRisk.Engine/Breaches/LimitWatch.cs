using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using static System.FormattableString;

namespace StreamRisk.Engine.Breaches;

/// <summary>A book's figures beside its limits.</summary>
internal sealed record Reading(Forecast Forecast, Limits Limits, Ledger Ledger);

/// <summary>Holds books to their limits. A breach opens above its level, and clears only some way below it.</summary>
internal sealed class LimitWatch(OpenBreaches breaches)
{
    private const int Named = 3;

    private static readonly Measure[] Measures =
    [
        new("var", "VaR", limits => limits.Var, reading => Headline(reading.Forecast)?.Var, part => part.Var ?? 0),
        new("es", "ES", limits => limits.Es, reading => Headline(reading.Forecast)?.Es, part => part.Es),
        new("loss", "The bar's loss", limits => limits.Loss, reading => 0 - reading.Ledger.Actual),
        new("day-loss", "The day's loss", limits => limits.DayLoss, reading => 0 - reading.Ledger.Day),
    ];

    public static bool Sets(Limits limits, string measure) => Measures.Any(each => each.Name == measure && each.Limit(limits) is not null);

    /// <summary>At the highest confidence and first horizon.</summary>
    public static RiskFigure? Headline(Forecast forecast) => forecast.Risk.LastOrDefault(figure => figure.Horizon == forecast.Risk[0].Horizon);

    public static IReadOnlyList<Contributor> Largest(IEnumerable<Contributor> all) => [.. all.Where(each => each.Amount > 0).OrderByDescending(each => each.Amount).Take(Named)];

    /// <summary>Each limit with the state that it is in, or would be in if this reading were checked. Null without limits.</summary>
    public IReadOnlyList<LimitUse>? Use(Reading reading)
    {
        List<LimitUse>? uses = null;
        foreach (var measure in Measures)
        {
            if (measure.Limit(reading.Limits) is { } limit)
            {
                var state = Exceeds(BreachKinds.Limit, measure, reading) ? "breached" : Exceeds(BreachKinds.LimitWarning, measure, reading) ? "warning" : "ok";
                (uses ??= []).Add(new(measure.Name, limit, measure.Observed(reading), state));
            }
        }

        return uses;
    }

    /// <param name="losses">Whether the limits on losses are checked too.</param>
    public void Check(Reading reading, bool losses, IEngineOutput output)
    {
        foreach (var measure in Measures.Where(measure => measure.Limit(reading.Limits) is not null && (losses || measure.Part is not null)))
        {
            foreach (var kind in (string[])[BreachKinds.LimitWarning, BreachKinds.Limit])
            {
                var (key, exceeds) = (new BreachKey(kind, measure.Name, reading.Forecast.Book), Exceeds(kind, measure, reading));
                if (exceeds != breaches.IsOpen(key))
                {
                    breaches.Toggle(key, reading.Forecast.AsOf, Describe(kind, measure, reading), output);
                }
            }
        }
    }

    private static double Level(string kind, Measure measure, Limits limits) => measure.Limit(limits)!.Value * (kind == BreachKinds.Limit ? 1 : limits.Warning);

    private static Evidence Describe(string kind, Measure measure, Reading reading)
    {
        var (forecast, limit, observed) = (reading.Forecast, measure.Limit(reading.Limits)!.Value, measure.Observed(reading)!.Value);
        var parts = measure.Part is { } part ? forecast.Contributions.Select(each => new Contributor(each.Symbol, part(each))) : reading.Ledger.Losers ?? [];
        return new(
            Invariant($"{measure.Title} is {observed:N2} {forecast.Currency}, against a limit of {limit:N2}."),
            Level(kind, measure, reading.Limits),
            observed,
            measure.Part is null ? null : Headline(forecast)!.Confidence,
            forecast.Id,
            Largest(parts));
    }

    // An unknown figure neither opens nor clears.
    private bool Exceeds(string kind, Measure measure, Reading reading)
    {
        var open = breaches.IsOpen(new(kind, measure.Name, reading.Forecast.Book));
        return measure.Observed(reading) is { } observed ? observed > Level(kind, measure, reading.Limits) * (open ? 1 - reading.Limits.Hysteresis : 1) : open;
    }

    /// <param name="Part">A position's share of a risk measure. Null for a loss.</param>
    private sealed record Measure(string Name, string Title, Func<Limits, double?> Limit, Func<Reading, double?> Observed, Func<Contribution, double>? Part = null);
}
