using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;
using static System.FormattableString;

namespace StreamRisk.Engine.Breaches;

/// <summary>A book's forecast, and the statement behind its P&amp;L.</summary>
internal sealed record Reading(Book Book, Forecast Forecast, Statement Statement);

/// <summary>
/// Holds books to their limits. A breach opens above its level, and clears only some way below it. A figure that is unknown,
/// or leaves something out, never clears one.
/// </summary>
internal sealed class LimitWatch(OpenBreaches breaches)
{
    private const int Named = 3;

    private static readonly string[] Kinds = [BreachKinds.LimitWarning, BreachKinds.Limit];

    private static readonly Measure Var = new("var", "VaR", limits => limits.Var, reading => Risk(reading, top => top.Var), reading => Parts(reading, part => part.Var ?? 0));
    private static readonly Measure Es = new("es", "ES", limits => limits.Es, reading => Risk(reading, top => top.Es), reading => Parts(reading, part => part.Es));

    private static readonly Measure BarLoss =
        new("loss", "The bar's loss", limits => limits.Loss, reading => Loss(reading, earned => earned.Bar), reading => reading.Statement.BarLosses(reading.Book));

    private static readonly Measure DayLoss =
        new("day-loss", "The day's loss", limits => limits.DayLoss, reading => Loss(reading, earned => earned.Day), reading => reading.Statement.DayLosses(reading.Book));

    private static readonly Measure[] Measures = [Var, Es, BarLoss, DayLoss];

    public static bool Sets(Limits limits, string measure) => Measures.Any(each => each.Name == measure && each.Limit(limits) is not null);

    /// <summary>At the highest confidence and first horizon.</summary>
    public static RiskFigure? Headline(Forecast forecast) => forecast.Risk.LastOrDefault(figure => figure.Horizon == forecast.Risk[0].Horizon);

    public static IReadOnlyList<Contributor> Largest(IEnumerable<Contributor> all) =>
        [.. all.Where(each => each.Amount > 0).OrderByDescending(each => each.Amount).Take(Named)];

    /// <summary>Each limit with the state that it is in, or would be in if this reading were checked. Null without limits.</summary>
    public IReadOnlyList<LimitUse>? Use(Reading reading)
    {
        List<LimitUse>? uses = null;
        foreach (var measure in Measures)
        {
            if (measure.Limit(reading.Book.Limits) is { } limit)
            {
                var figure = measure.Observed(reading);
                (uses ??= []).Add(new(measure.Name, limit, figure.Amount, State(measure, reading.Book, figure)));
            }
        }

        return uses;
    }

    /// <summary>For a book of which nothing is known.</summary>
    public IReadOnlyList<LimitUse>? UnknownUse(Book book)
    {
        List<LimitUse> uses = [.. from measure in Measures let limit = measure.Limit(book.Limits) where limit is not null select new LimitUse(measure.Name, limit.Value, null, State(measure, book, default))];
        return uses.Count == 0 ? null : uses;
    }

    /// <summary>Whether this risk lies on the other side of a limit than the book's last.</summary>
    public bool Crosses(Book book, TailRisk risk) =>
        Kinds.Any(kind => Toggles(kind, Var, book, new(risk.Var, IsWhole: true)) || Toggles(kind, Es, book, new(risk.Es, IsWhole: true)));

    /// <summary>Whether this risk is beyond a limit that has no breach open.</summary>
    public bool Opens(Book book, TailRisk risk) =>
        Kinds.Any(kind => Toggles(kind, Var, book, new(risk.Var, IsWhole: false)) || Toggles(kind, Es, book, new(risk.Es, IsWhole: false)));

    public void CheckRisk(Reading reading, IEngineOutput output) => Check([Var, Es], reading, figure => figure, output);

    /// <summary>For a reading that is not the latest, and so can clear nothing.</summary>
    public void CheckPastRisk(Reading reading, IEngineOutput output) => Check([Var, Es], reading, figure => figure with { IsWhole = false }, output);

    public void CheckLosses(Reading reading, IEngineOutput output) => Check([BarLoss, DayLoss], reading, figure => figure, output);

    private static Figure Risk(Reading reading, Func<RiskFigure, double> of) =>
        Headline(reading.Forecast) is { } top ? new(of(top), !reading.Forecast.Incomplete) : default;

    private static Figure Loss(Reading reading, Func<Earnings, Tally> of) =>
        of(reading.Statement.Of(reading.Book)) is { Amount: { } earned } tally
            ? new(0 - earned, !tally.LeavesOut && reading.Forecast.Value is not null && !reading.Book.IsDoubted)
            : default;

    private static IEnumerable<Contributor> Parts(Reading reading, Func<Contribution, double> of) =>
        reading.Forecast.Contributions.Select(part => new Contributor(part.Symbol, of(part)));

    private static double Level(string kind, Measure measure, Limits limits) => measure.Limit(limits)!.Value * (kind == BreachKinds.Limit ? 1 : limits.Warning);

    private static Evidence Describe(string kind, Measure measure, Reading reading, double observed) => new(
        Invariant($"{measure.Title} is {observed:N2} {reading.Forecast.Currency}, against a limit of {measure.Limit(reading.Book.Limits):N2}."),
        Level(kind, measure, reading.Book.Limits),
        observed,
        measure == Var || measure == Es ? Headline(reading.Forecast)!.Confidence : null,
        reading.Forecast.Id,
        Largest(measure.Parts(reading)));

    private void Check(ReadOnlySpan<Measure> measures, Reading reading, Func<Figure, Figure> weigh, IEngineOutput output)
    {
        foreach (var measure in measures)
        {
            var figure = measure.Limit(reading.Book.Limits) is null ? default : weigh(measure.Observed(reading));
            foreach (var kind in Kinds)
            {
                if (figure.Amount is { } observed && Toggles(kind, measure, reading.Book, figure))
                {
                    breaches.Toggle(new(kind, measure.Name, reading.Book.Name), reading.Forecast.AsOf, Describe(kind, measure, reading, observed), output);
                }
            }
        }
    }

    private string State(Measure measure, Book book, Figure figure) =>
        Exceeds(BreachKinds.Limit, measure, book, figure) ? "breached"
        : Exceeds(BreachKinds.LimitWarning, measure, book, figure) ? "warning"
        : figure.IsWhole ? "ok" : "unknown";

    private bool Toggles(string kind, Measure measure, Book book, Figure figure) =>
        measure.Limit(book.Limits) is not null && Exceeds(kind, measure, book, figure) != breaches.IsOpen(new(kind, measure.Name, book.Name));

    private bool Exceeds(string kind, Measure measure, Book book, Figure figure)
    {
        var level = Level(kind, measure, book.Limits);
        return breaches.IsOpen(new(kind, measure.Name, book.Name)) ? !figure.IsWhole || figure.Amount > level * (1 - book.Limits.Hysteresis) : figure.Amount > level;
    }

    /// <summary>The default value is unknown.</summary>
    /// <param name="IsWhole">It leaves nothing out.</param>
    private readonly record struct Figure(double? Amount, bool IsWhole);

    private sealed record Measure(string Name, string Title, Func<Limits, double?> Limit, Func<Reading, Figure> Observed, Func<Reading, IEnumerable<Contributor>> Parts);
}
