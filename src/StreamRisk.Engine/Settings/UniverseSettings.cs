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

    public string Currency { get; init; } = "USD";

    /// <summary>By symbol, for those that are not one unit in the universe's currency.</summary>
    public IReadOnlyDictionary<string, Instrument> Instruments { get; init; } = new Dictionary<string, Instrument>();

    /// <summary>Ascending. Limits and contributions use the last.</summary>
    public IReadOnlyList<Confidence> Confidences { get; init; } = Confidence.Defaults;

    /// <summary>In bars, ascending. Limits and contributions use the first.</summary>
    public IReadOnlyList<int> Horizons { get; init; } = [1];

    public ModelSpec Model { get; init; } = new();

    public IReadOnlyList<ModelSpec> Challengers { get; init; } = [];

    public IReadOnlyList<CorporateAction> Actions { get; init; } = [];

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

    /// <summary>Takes P&amp;L as exposure × log return, as published tables do.</summary>
    public bool Linear { get; init; }
}

/// <summary>
/// One unit of a position is worth price × <paramref name="Multiplier"/> in its own currency. The price of the symbol
/// <paramref name="Fx"/> turns that into the universe's currency: as a factor, or when <paramref name="FxInverted"/>
/// (USDJPY for a yen position in a dollar universe) as a divisor.
/// </summary>
internal sealed record Instrument(double Multiplier = 1, string? Fx = null, bool FxInverted = false);

/// <summary>
/// Takes effect for prices after <paramref name="Time"/>. <paramref name="Split"/> is new shares per old share
/// (4 for a 4:1 split), and <paramref name="Dividend"/> is cash per old share.
/// </summary>
internal sealed record CorporateAction(string Symbol, DateTime Time, double Split = 1, double Dividend = 0);

/// <summary>
/// Shocks are simple returns: −0.05 is a fall of 5%. The other symbols stand still or, when
/// <paramref name="Conditional"/>, move as the model says that they would.
/// </summary>
internal sealed record StressTest(string Name, IReadOnlyDictionary<string, double> Shocks, bool Conditional = false);
