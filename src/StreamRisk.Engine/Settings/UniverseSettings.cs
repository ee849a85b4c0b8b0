using StreamRisk.Engine.Calendars;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Settings;

/// <summary>A set of symbols with one bar schedule and one joint model, and the books that hold them.</summary>
internal sealed record UniverseSettings
{
    public required string Name { get; init; }

    public required IReadOnlyList<string> Symbols { get; init; }

    public required IBarSchedule Schedule { get; init; }

    public required IReadOnlyList<BookSettings> Books { get; init; }

    /// <summary>Null unless the bars are daily, and the model learns from the prices within the day.</summary>
    public IntradaySettings? Intraday { get; init; }

    public string Currency { get; init; } = "USD";

    /// <summary>By symbol, for those that are not <see cref="SymbolSettings.Plain"/>.</summary>
    public IReadOnlyDictionary<string, SymbolSettings> Instruments { get; init; } = new Dictionary<string, SymbolSettings>();

    /// <summary>By name, the configured options and bonds. None of them is among the symbols.</summary>
    public IReadOnlyDictionary<string, DerivedTerms> Derived { get; init; } = new Dictionary<string, DerivedTerms>();

    public IReadOnlyDictionary<string, CurveSettings> Curves { get; init; } = new Dictionary<string, CurveSettings>();

    /// <summary>Further names that will be held, so that the volatilities of their underlyings are followed from the first quote on.</summary>
    public IReadOnlyCollection<string> Expected { get; init; } = [];

    /// <summary>The most options and bonds that may be held at once, and the most that the instruments topic may define.</summary>
    public int MaxInstruments { get; init; } = 10_000;

    /// <summary>Ascending. Limits and contributions use the last.</summary>
    public IReadOnlyList<Confidence> Confidences { get; init; } = Confidence.Defaults;

    /// <summary>In bars, ascending. Limits and contributions use the first.</summary>
    public IReadOnlyList<int> Horizons { get; init; } = [1];

    public ModelSpec Model { get; init; } = new();

    public IReadOnlyList<ModelSpec> Challengers { get; init; } = [];

    public IReadOnlyList<CorporateAction> Actions { get; init; } = [];

    public IReadOnlyList<CloseCorrection> Corrections { get; init; } = [];

    public IReadOnlyList<StressTest> Stresses { get; init; } = [];

    /// <summary>How far out of order, in event time, a tick may arrive.</summary>
    public TimeSpan Lateness { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>The least time between two <c>live</c> forecasts of a book.</summary>
    public TimeSpan Refresh { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>A symbol is stale once this many bars in a row have closed without a tick of it. Null: 1 for daily bars, else 5.</summary>
    public int? StaleAfter { get; init; }

    /// <summary>The number of scored bars over which the models' health is judged.</summary>
    public int HealthWindow { get; init; } = 500;

    public bool FilterBadPrints { get; init; } = true;

    /// <summary>Whether an undeclared jump at a usual split ratio opens a breach, and is clipped for the models.</summary>
    public bool WatchSplits { get; init; } = true;

    /// <summary>The most books, parents included, that the positions topic may bring about.</summary>
    public int MaxBooks { get; init; } = 5000;

    public SeveralRows SeveralRows { get; init; }

    /// <summary>Takes P&amp;L as exposure × log return, as published tables do.</summary>
    public bool Linear { get; init; }

    public SymbolSettings Of(string symbol) => Instruments.GetValueOrDefault(symbol, SymbolSettings.Plain);

    /// <summary>An action with this ex-date, and as yet no effect.</summary>
    public CorporateAction ActionOn(string symbol, DateOnly date)
    {
        var eve = EveOf(symbol, date);
        var dawn = (Of(symbol).Schedule ?? Schedule).DawnOf(date);
        return new(symbol, eve) { Dawn = dawn < eve ? dawn : null };
    }

    public CloseCorrection CloseOn(string symbol, DateOnly date, double price) => new(symbol, EveOf(symbol, date), EveOf(symbol, date.AddDays(1)), price);

    // A price that is known only by its date is stamped by the universe's calendar, and a tick comes in the symbol's own session.
    private DateTime EveOf(string symbol, DateOnly date) =>
        Of(symbol).Schedule?.EveOf(date) is { } own && own < Schedule.EveOf(date) ? own : Schedule.EveOf(date);
}
