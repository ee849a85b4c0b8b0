using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Steps;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine;

/// <summary>
/// The engine: a fold from a universe's journal to its forecasts and breaches. It has no clock, thread or I/O, so the
/// monitor, a backtest and a test get the same answers. After each event, call <see cref="Step"/> until <see cref="Settled"/>.
/// </summary>
internal sealed class Universe
{
    private readonly WriteClock clock;
    private readonly PositionLedger ledger;
    private readonly RiskChanges changes;
    private readonly Repeats repeats;
    private readonly StepQueue steps;
    private readonly DayWatch day;
    private readonly Drawings drawings;
    private readonly PriceIntake intake;
    private readonly PositionKeeper keeper;
    private readonly Bookkeeper bookkeeper;
    private readonly Revisions revisions;
    private readonly Declarations declarations;
    private readonly BarCloser closer;
    private readonly DayStepper stepper;
    private readonly BarForecaster forecaster;
    private readonly StepForecaster stepForecaster;
    private readonly StepPromises promises;
    private readonly LiveForecaster live;
    private readonly ChangeWatch changeWatch;
    private readonly FactorWatch factorWatch;
    private readonly HealthWatch healthWatch;
    private bool restored;

    /// <param name="startedAt">By the wall clock: when positions that the configuration has changed since the snapshot count as traded.</param>
    public Universe(UniverseSettings settings, UniverseState? saved = null, DateTime? startedAt = null)
    {
        var map = new SymbolMap(saved?.Symbols ?? [], settings.Symbols);
        var timed = saved?.SuitsModelsOf(settings) == true ? saved : null;
        var intraday = settings.Intraday is null ? null : timed?.Intraday;
        Settings = settings;
        ForecastOwed = timed?.ForecastOwed ?? false;
        Bars = new(settings, timed?.Bars, map);
        Market = new(settings, timed?.Market ?? saved?.Market.WithoutBars(), map);
        Instruments = new(settings, Market);
        clock = new(saved?.Clock);
        var rebalancing = new Rebalancing(settings.Schedule, Market, Instruments);
        ledger = new(Market, Instruments, clock, Bars, rebalancing, new(settings.Schedule, Market, Bars, clock));
        Books = new(settings, ledger, timed?.Books ?? saved?.Books.WithoutBars(saved.Symbols, saved.Market), saved is null ? null : startedAt);
        steps = new(settings.Intraday?.Steps, Bars, intraday?.Steps);
        day = new(settings, Market, intraday?.Day, map);
        Models = new(settings, Market, Instruments, day, timed?.Models);
        StepScorer = new(settings, Instruments, Books, intraday?.Scores, map);
        Scorer = new(settings, Models, Books, timed?.Scores, map);
        Breaches = new(settings.Name, saved?.Breaches);
        changes = new(timed?.Changes, map);
        repeats = new(saved?.Applied);

        var limits = new LimitWatch(Breaches);
        var guard = new BookGuard(Breaches, limits);
        drawings = new(settings, Market, Instruments, Models.Main, steps, day);
        var assessor = new Assessor(settings, Market, Instruments, Models.Main, drawings);
        var views = new LiveViews(Bars, Market, Instruments, ledger, assessor, Scorer, limits);
        Inquiries = new(Market, views);
        live = new(settings.Name, views, assessor, limits, guard);
        forecaster = new(settings, drawings, assessor, Models, Scorer, changes, limits, guard);
        stepForecaster = new(settings.Name, assessor, live, limits, guard);
        promises = new(settings, Market, Instruments, Models.Main, drawings, StepScorer);
        stepper = new(settings.Intraday, Market, steps, day, Models.Main.Model.Usual, StepScorer, promises);
        changeWatch = new(settings.Name, Market, ledger, Books, assessor, limits);
        factorWatch = new(Market, Breaches);
        healthWatch = new(settings.Confidences[^1], Books, Scorer, Breaches);
        intake = new(Bars, steps, clock, Market, ledger, factorWatch, new(settings.Schedule, Bars, Market));
        keeper = new(settings, Books, ledger);
        bookkeeper = new(Market, ledger, Books, rebalancing);
        revisions = new(Market, Instruments, ledger, Models, Scorer, day, StepScorer);
        declarations = new(Market, revisions, keeper);
        closer = new(Market, Instruments, Models, Scorer, changes, revisions, stepper);

        Rebuilt = saved is null ? [] : [.. saved.Differences(settings), .. Models.Main.Model.Rebuilt];
        Resume(saved);
    }

    public UniverseSettings Settings { get; }

    public BarQueue Bars { get; }

    public Market Market { get; }

    public Instruments Instruments { get; }

    public BookTree Books { get; }

    public ModelSet Models { get; }

    public Scorer Scorer { get; }

    public StepScorer StepScorer { get; }

    public OpenBreaches Breaches { get; }

    public Inquiries Inquiries { get; }

    /// <summary>What of the snapshot no longer applied, as sentences.</summary>
    public IReadOnlyList<string> Rebuilt { get; }

    /// <summary>The forecasts of the last closed bar are still to be made.</summary>
    public bool ForecastOwed { get; private set; }

    public bool Settled => !ForecastOwed && !Bars.CanClose && steps.Due is null;

    /// <summary>Whether there are prices to value books at.</summary>
    public bool HasPrices => Market.Closed is not null || Bars.First is not null;

    /// <summary>Gives the models a past, before any price. The first forecasts are then those of its last bar. Returns the number of its bars.</summary>
    /// <param name="passed">Hears of the prices that are used.</param>
    /// <param name="quotes">Of options, in the order of their times. They are read as far as the history's bars go.</param>
    public int Warm(
        IEnumerable<Tick> history, TickRefused refuse, HistoryJoin join = HistoryJoin.OtherSource, Action<PriceColumns>? passed = null, IEnumerable<OptionQuote>? quotes = null)
    {
        var count = 0;
        var within = new HistorySteps(Settings.Intraday?.Steps, Settings.Symbols.Count);
        foreach (var bar in HistoryBars.Of(history, Settings, Bars, refuse, passed, within.Put))
        {
            stepper.Remember(within.Take(bar.Bar));
            closer.Remember(bar);
            count++;
        }

        if (count > 0)
        {
            Market.EndHistory(join);
            ledger.Rebase();
            Models.ScheduleFits(immediate: true);
            OweForecast();
        }

        return count;
    }

    public void Apply(JournalEvent entry, IEngineOutput output)
    {
        if (entry is PricesSeen news)
        {
            intake.Apply(news, output);
            bookkeeper.Settle();
        }
        else if (entry is Notice message && !repeats.IsRepeat(message.Origin))
        {
            Apply(message, output);
        }

        CheckChanges(output);
    }

    /// <summary>Takes a step of the day, closes a bar, or makes a closed bar's forecasts. False when it must wait for a fit.</summary>
    public bool Step(IFitSource fits, LateFit lateFit, IEngineOutput output)
    {
        if (!ForecastOwed && steps.Due is { } due)
        {
            TakeStep(Bars.First!, due, output);
            return true;
        }

        if (!ForecastOwed)
        {
            changeWatch.CheckBefore(Bars.First!, output);
            closer.Close(Bars.Close(), Books.All, output);
            ledger.Fill();
            OweForecast();
            return true;
        }

        var end = Market.Closed!.Last.End;
        Models.StartFits(fits);
        if (!Models.AdoptFits(fits, end, output) && lateFit == LateFit.IsAwaited)
        {
            return false;
        }

        ClearOrphans(output);
        live.BarPublished(forecaster.Forecast(Books.All, ledger.Shown, output));
        promises.BeginAtClose(Books.All);
        healthWatch.Check(end, output);
        factorWatch.Check(end, output);
        ForecastOwed = false;
        revisions.Pending = false;
        CheckChanges(output);
        return true;
    }

    /// <inheritdoc cref="LiveForecaster.Refresh"/>
    public void Refresh(DateTime stamp, Watching watching, IEngineOutput output)
    {
        ClearOrphans(output);
        CheckChanges(output);
        if (HasPrices)
        {
            live.Refresh(Books.All, stamp, watching, output);
        }
    }

    public UniverseState Save() => new(
        Settings.Symbols,
        Settings.Schedule.Length.ToString(),
        ForecastOwed,
        new(Settings.Actions, Settings.Corrections),
        Bars.Save(),
        clock.Save(),
        Market.Save(),
        Books.Save(),
        Models.Save(),
        Scorer.Save(),
        changes.Save(Books),
        Breaches.Save(),
        repeats.Save())
    {
        Intraday = Settings.Intraday is null ? null : new(steps.Save(), day.Save(), StepScorer.Save()),
    };

    private void TakeStep(OpenBar open, DateTime end, IEngineOutput output)
    {
        // All the trades of that step's day were cancelled.
        if (end <= open.Bar.Start)
        {
            steps.Pass(end);
            return;
        }

        changeWatch.CheckThrough(end, open, output);
        stepper.Take(open, end, Books.All, output);
        factorWatch.Check(end, output);
        if (Settings.Intraday!.Publishes && Market.Closed is not null)
        {
            stepForecaster.Forecast(Books.All, open, end, output);
        }

        CheckChanges(output);
    }

    private void Resume(UniverseState? saved)
    {
        foreach (var symbol in saved?.SymbolsThatMoveOtherwise(Settings) ?? [])
        {
            Models.Forget(Market.Symbols[symbol]);
            day.Forget(Market.Symbols[symbol]);
            Scorer.Abandon(held => held == Market.Symbols[symbol]);
            StepScorer.Abandon(held => held == Market.Symbols[symbol]);
        }

        declarations.Configure(saved?.Configured ?? new([], []), new(Settings.Actions, Settings.Corrections));
        keeper.Resume(saved?.Books.Rows);
        ledger.Place();
        restored = saved is not null;
        revisions.Pending = restored;
        TakeUpRevisions();
    }

    private void Apply(Notice message, IEngineOutput output)
    {
        switch (message)
        {
            case PositionSet position:
                keeper.Set(position, output);
                ledger.Fill();
                break;
            case PositionsClosed closed:
                keeper.Close(closed, output);
                ledger.Fill();
                break;
            case PositionRefused refused:
                keeper.Doubt(refused);
                break;
            case ActionRefused refused:
                keeper.DoubtSymbol(refused.Symbol);
                break;
            case ActionDeclared declared:
                declarations.Apply(declared, output);
                factorWatch.Check(Bars.ClosedThrough, output);
                break;
            case CloseCorrected corrected:
                declarations.Apply(corrected, output);
                factorWatch.Check(Bars.ClosedThrough, output);
                break;
        }

        TakeUpRevisions();
    }

    private void TakeUpRevisions()
    {
        bookkeeper.Settle();
        if (revisions.Pending && Market.Closed is not null && !ForecastOwed)
        {
            revisions.Pending = false;
            drawings.Renew();
            live.Outdate();
            foreach (var book in Books.All)
            {
                book.AwaitsCheck = true;
            }
        }
    }

    private void OweForecast()
    {
        bookkeeper.Settle();
        Breaches.BarClosed(Market.Closed!.Last.End);
        ForecastOwed = true;
    }

    private void CheckChanges(IEngineOutput output)
    {
        if (Settled)
        {
            changeWatch.CheckPresent(Bars.First, output);
        }
    }

    private void ClearOrphans(IEngineOutput output)
    {
        if (restored)
        {
            restored = false;
            Orphans.Clear(Breaches, Books, Market, Bars.ClosedThrough, output);
            healthWatch.Check(Bars.ClosedThrough, output);
            factorWatch.Check(Bars.ClosedThrough, output);
        }
    }
}
