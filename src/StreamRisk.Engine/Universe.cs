using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Options;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine;

/// <summary>
/// The engine: a fold from a universe's journal to its forecasts and breaches. It has no clock, thread or I/O, so the
/// monitor, a backtest and a test get the same answers. After each event, call <see cref="Step"/> until <see cref="Settled"/>.
/// Its parts hold only until the next event.
/// </summary>
internal sealed class Universe
{
    private Workings workings;

    /// <param name="startedAt">By the wall clock: when positions that the configuration has changed since the snapshot count as traded.</param>
    public Universe(UniverseSettings settings, UniverseState? saved = null, DateTime? startedAt = null)
    {
        Settings = settings;
        workings = new(settings, SurfaceFactors.Underlyings(settings, saved?.Derived?.Surfaces ?? []), saved, startedAt);
        Rebuilt = workings.Rebuilt;
        AddSurfaces();
    }

    public UniverseSettings Settings { get; }

    public BarQueue Bars => workings.Bars;

    /// <summary>Its factors are the symbols, and then those of the surfaces.</summary>
    public Market Market => workings.Market;

    public Instruments Instruments => workings.Instruments;

    public BookTree Books => workings.Books;

    public ModelSet Models => workings.Models;

    public Scorer Scorer => workings.Scorer;

    public StepScorer StepScorer => workings.StepScorer;

    public OpenBreaches Breaches => workings.Breaches;

    public Inquiries Inquiries => workings.Inquiries;

    /// <summary>What of the snapshot no longer applied, as sentences.</summary>
    public IReadOnlyList<string> Rebuilt { get; }

    /// <summary>The forecasts of the last closed bar are still to be made.</summary>
    public bool ForecastOwed => workings.ForecastOwed;

    public bool Settled => workings.Settled;

    /// <summary>Whether there are prices to value books at.</summary>
    public bool HasPrices => workings.HasPrices;

    /// <summary>Gives the models a past, before any price. The first forecasts are then those of its last bar. Returns the number of its bars.</summary>
    /// <param name="passed">Hears of the prices that are used.</param>
    /// <param name="quotes">Of options, in the order of their times. They are read as far as the history's bars go.</param>
    public int Warm(
        IEnumerable<Tick> history, TickRefused refuse, HistoryJoin join = HistoryJoin.OtherSource, Action<PriceColumns>? passed = null, IEnumerable<OptionQuote>? quotes = null) =>
        workings.Warm(history, refuse, join, passed, quotes ?? []);

    public void Apply(JournalEvent entry, IEngineOutput output)
    {
        workings.Apply(entry, output);
        AddSurfaces();
    }

    /// <summary>Takes a step of the day, closes a bar, or makes a closed bar's forecasts. False when it must wait for a fit.</summary>
    public bool Step(IFitSource fits, LateFit lateFit, IEngineOutput output) => workings.Step(fits, lateFit, output);

    /// <inheritdoc cref="LiveForecaster.Refresh"/>
    public void Refresh(DateTime stamp, Watching watching, IEngineOutput output) => workings.Refresh(stamp, watching, output);

    public UniverseState Save() => workings.Save();

    /// <summary>The first option on an underlying brings new factors. They join as symbols do that were added over a restart.</summary>
    private void AddSurfaces()
    {
        if (Instruments.Derived.MissingSurfaces() is [_, ..] missing)
        {
            var fitWasDue = Models.FitIsDue;
            workings = new(Settings, SurfaceFactors.Underlyings(Settings, [.. workings.Surfaces, .. missing]), workings.Save(), startedAt: null);
            if (fitWasDue)
            {
                Models.ScheduleFits(immediate: true);
            }
        }
    }
}
