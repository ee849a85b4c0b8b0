using System.Text.Json.Serialization;
using StreamRisk.Contracts;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;

namespace StreamRisk.Engine.Snapshots;

/// <summary>The actions and corrections of a configuration.</summary>
internal sealed record ConfiguredFacts(IReadOnlyList<CorporateAction> Actions, IReadOnlyList<CloseCorrection> Corrections);

/// <summary>What a universe of daily bars keeps of the prices within the day.</summary>
internal sealed record IntradayState(StepQueueState Steps, DayWatchState Day, StepScorerState Scores);

/// <summary>All that a universe needs to go on where it stopped.</summary>
/// <param name="ForecastOwed">The last closed bar's forecasts wait for a fit.</param>
internal sealed record UniverseState(
    IReadOnlyList<string> Symbols,
    string BarLength,
    bool ForecastOwed,
    ConfiguredFacts Configured,
    BarQueueState Bars,
    WriteClockState Clock,
    MarketState Market,
    BookTreeState Books,
    ModelSetState Models,
    ScorerState Scores,
    RiskChangesState Changes,
    OpenBreachesState Breaches,
    IReadOnlyDictionary<string, LastApplied> Applied)
{
    /// <summary>The latest events, oldest first. The monitor keeps them, and the engine has no use for them.</summary>
    public IReadOnlyList<Breach> RecentEvents { get; init; } = [];

    /// <summary>Null if the universe took no steps.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IntradayState? Intraday { get; init; }

    /// <summary>Null if the universe has had nothing to do with options or bonds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DerivedState? Derived { get; init; }

    /// <summary>What <see cref="MarketTime"/> remembers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime[]? DatedCloses { get; init; }

    /// <summary>Reads a snapshot of any version so far.</summary>
    public static UniverseState Read(ReadOnlySpan<byte> snapshot, UniverseSettings settings) =>
        Stored.VersionOf(snapshot) == 1 ? new Migration(Stored.Read<Version1.Whole>(snapshot), settings).ToVersion2() : Stored.Read<UniverseState>(snapshot);

    /// <summary>Returns of another length are of no use to the models or to their record.</summary>
    public bool SuitsModelsOf(UniverseSettings settings) => BarLength == settings.Schedule.Length.ToString();

    /// <summary>Log returns are of no use to a model of differences, nor the other way round.</summary>
    public IEnumerable<string> SymbolsThatMoveOtherwise(UniverseSettings settings) =>
        Symbols.Where((symbol, index) => Market.Factors[index].Moves != settings.Of(symbol).Moves).Intersect(settings.Symbols);

    /// <summary>What a changed configuration has changed, as sentences.</summary>
    public IEnumerable<string> Differences(UniverseSettings settings)
    {
        var configured = Books.Books.Where(book => book.Configured is not null).ToDictionary(book => book.Name, book => book.Configured!);
        var now = settings.Books.ToDictionary(book => book.Name, book => book.Positions);
        (string What, IEnumerable<string> Names)[] changes =
        [
            ("Symbols added, with no returns yet", settings.Symbols.Except(Symbols)),
            ("Symbols removed", Symbols.Except(settings.Symbols)),
            ("Symbols whose `moves` has changed, with no returns yet", SymbolsThatMoveOtherwise(settings)),
            ("Books added", now.Keys.Except(configured.Keys)),
            ("Books removed", configured.Keys.Except(now.Keys)),
            ("Books that take changed positions from the configuration", now.Keys.Intersect(configured.Keys).Where(book => !now[book].ToHashSet().SetEquals(configured[book]))),
        ];
        var sentences = changes.Where(change => change.Names.Any()).Select(change => $"{change.What}: {string.Join(", ", change.Names)}.");
        return SuitsModelsOf(settings)
            ? sentences
            : sentences.Append($"The bar was {BarLength} and is {settings.Schedule.Length}: positions are kept, and prices, models and scores start anew.");
    }
}
