using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using static System.FormattableString;

namespace StreamRisk.Engine.Breaches;

/// <summary>
/// Holds books to their limits. A breach opens above its level, and clears only some way below it. A figure that is unknown,
/// or leaves something out, never clears one.
/// </summary>
internal sealed class LimitWatch(OpenBreaches breaches)
{
    private const int Named = 3;

    private static readonly string[] Kinds = [BreachKinds.LimitWarning, BreachKinds.Limit];

    private readonly Dictionary<Limits, Measure[]> byLimits = new(ReferenceEqualityComparer.Instance);

    public static bool Sets(Limits limits, string measure) => Array.Exists(Measure.Of(limits), each => each.Name == measure);

    public static IReadOnlyList<Contributor> Largest(IEnumerable<Contributor> all) =>
        [.. all.Where(each => each.Amount > 0).OrderByDescending(each => each.Amount).Take(Named)];

    /// <summary>Each limit with the state that it is in, or would be in if this reading were checked. Null without limits.</summary>
    public IReadOnlyList<LimitUse>? Use(Reading reading) => Use(reading.Book, measure => measure.Observed(reading));

    /// <summary>For a book of which nothing is known.</summary>
    public IReadOnlyList<LimitUse>? UnknownUse(Book book) => Use(book, _ => default);

    /// <summary>Whether this risk lies on the other side of a limit than the book's last.</summary>
    public bool Crosses(Book book, Glance glance) => Toggles(book, glance, isWhole: true);

    /// <summary>Whether this risk is beyond a limit that has no breach open.</summary>
    public bool Opens(Book book, Glance glance) => Toggles(book, glance, isWhole: false);

    public void CheckRisk(Reading reading, IEngineOutput output) => Check(measure => measure.BoundsRisk, reading, figure => figure, output);

    /// <summary>For a reading that is not the latest, and so can clear nothing.</summary>
    public void CheckPastRisk(Reading reading, IEngineOutput output) => Check(measure => measure.BoundsRisk, reading, figure => figure with { IsWhole = false }, output);

    /// <summary>For a reading of later prices than those of a bar that is still open. That bar's close must come before anything clears.</summary>
    public void CheckAhead(Reading reading, IEngineOutput output) => Check(_ => true, reading, figure => figure with { IsWhole = false }, output);

    public void CheckLosses(Reading reading, IEngineOutput output) => Check(measure => !measure.BoundsRisk, reading, figure => figure, output);

    private static double Level(string kind, Measure measure, Limits limits) => measure.Limit * (kind == BreachKinds.Limit ? 1 : limits.Warning);

    private static Evidence Describe(string kind, Measure measure, Reading reading, double observed) => new(
        Invariant($"{measure.Title} is {observed:N2} {reading.Forecast.Currency}, against a limit of {measure.Limit:N2}."),
        Level(kind, measure, reading.Book.Limits),
        observed,
        measure.HasConfidence ? Measure.Headline(reading.Forecast)!.Confidence : null,
        reading.Forecast.Id,
        Largest(measure.Parts(reading)));

    private Measure[] MeasuresOf(Book book) => book.Settings is null ? [] : byLimits.GetValueOrDefault(book.Limits) ?? (byLimits[book.Limits] = Measure.Of(book.Limits));

    private LimitUse[]? Use(Book book, Func<Measure, Figure> observe) => MeasuresOf(book) is [_, ..] measures
        ? [.. from measure in measures let figure = observe(measure) select new LimitUse(measure.Name, measure.Limit, figure.Amount, State(measure, book, figure))]
        : null;

    private void Check(Predicate<Measure> chosen, Reading reading, Func<Figure, Figure> weigh, IEngineOutput output)
    {
        foreach (var measure in Array.FindAll(MeasuresOf(reading.Book), chosen))
        {
            var figure = weigh(measure.Observed(reading));
            foreach (var kind in Kinds)
            {
                // A close cannot clear what later prices have opened.
                var key = new BreachKey(kind, measure.Name, reading.Book.Name);
                var isOvertaken = reading.Forecast.Kind == ForecastKinds.Bar && breaches.OpenedAt(key) > reading.Forecast.AsOf;
                if (figure.Amount is { } observed && !isOvertaken && Toggles(kind, measure, reading.Book, figure))
                {
                    breaches.Toggle(key, reading.Forecast.AsOf, Describe(kind, measure, reading, observed), output);
                }
            }
        }
    }

    private string State(Measure measure, Book book, Figure figure) =>
        Exceeds(BreachKinds.Limit, measure, book, figure) ? "breached"
        : Exceeds(BreachKinds.LimitWarning, measure, book, figure) ? "warning"
        : figure.IsWhole ? "ok" : "unknown";

    private bool Toggles(Book book, Glance glance, bool isWhole) =>
        MeasuresOf(book).Any(measure => measure.Glanced?.Invoke(glance) is { } amount && Kinds.Any(kind => Toggles(kind, measure, book, new(amount, isWhole))));

    private bool Toggles(string kind, Measure measure, Book book, Figure figure) => Exceeds(kind, measure, book, figure) != breaches.IsOpen(new(kind, measure.Name, book.Name));

    private bool Exceeds(string kind, Measure measure, Book book, Figure figure)
    {
        var level = Level(kind, measure, book.Limits);
        return breaches.IsOpen(new(kind, measure.Name, book.Name)) ? !figure.IsWhole || figure.Amount > level * (1 - book.Limits.Hysteresis) : figure.Amount > level;
    }
}
