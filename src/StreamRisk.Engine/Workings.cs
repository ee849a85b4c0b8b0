using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Options;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Steps;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine;

/// <summary>A <see cref="Universe"/> for as long as its factors stay the same. It wires the parts together, and gives each only those that it uses.</summary>
internal sealed class Workings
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
    private readonly Definitions definitions;
    private readonly Deliveries deliveries;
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

    /// <param name="configured">Without the factors of surfaces.</param>
    /// <param name="surfaces">The underlyings that have them.</param>
    public Workings(UniverseSettings configured, IReadOnlyList<string> surfaces, UniverseState? saved, DateTime? startedAt)
    {
        var settings = SurfaceFactors.AddTo(configured, surfaces);
        var map = new SymbolMap(saved?.Symbols ?? [], settings.Symbols);
        var timed = saved?.SuitsModelsOf(settings) == true ? saved : null;
        var intraday = settings.Intraday is null ? null : timed?.Intraday;
        Settings = settings;
        Surfaces = surfaces;
        ForecastOwed = timed?.ForecastOwed ?? false;
        Bars = new(settings, timed?.Bars, map);
        Market = new(settings, timed?.Market ?? saved?.Market.WithoutBars(), map);
        Instruments = new(settings, Market, new(settings.Schedule, Bars, timed?.DatedCloses ?? []), timed?.Derived ?? saved?.Derived?.WithoutBars());
        var listings = Instruments.MapFrom(saved?.Symbols ?? [], saved?.Derived);
        clock = new(saved?.Clock);
        var rebalancing = new Rebalancing(settings.Schedule, Market, Instruments);
        ledger = new(Market, Instruments, clock, Bars, rebalancing, new(settings.Schedule, Market, Bars, clock));
        Books = new(settings, ledger, timed?.Books ?? saved?.Books.WithoutBars(saved.Symbols, saved.Market), saved is null ? null : startedAt);
        steps = new(settings.Intraday?.Steps, Bars, intraday?.Steps);
        day = new(settings, Market, intraday?.Day, map);
        Models = new(settings, Market, Instruments, day, timed?.Models);
        StepScorer = new(settings, Instruments, Books, intraday?.Scores, listings);
        Scorer = new(settings, Instruments, Models, Books, timed?.Scores, listings);
        Breaches = new(settings.Name, saved?.Breaches);
        changes = new(timed?.Changes, map, listings);
        repeats = new(saved?.Applied);

        var limits = new LimitWatch(Breaches);
        var guard = new BookGuard(Breaches, limits);
        drawings = new(settings, Market, Instruments, Models.Main, steps, day);
        var assessor = new Assessor(settings, Market, Instruments, Models.Main, drawings);
        var views = new LiveViews(Bars, Market, Instruments, ledger, assessor, Scorer, limits);
        Inquiries = new(Market, Instruments, views);
        live = new(settings.Name, views, assessor, limits, guard);
        forecaster = new(settings, drawings, assessor, Models, Scorer, changes, limits, guard);
        stepForecaster = new(settings.Name, assessor, live, limits, guard);
        promises = new(settings, Market, Instruments, Models.Main, drawings, StepScorer);
        stepper = new(settings.Intraday, Market, steps, day, Models.Main.Model.Usual, StepScorer, promises);
        changeWatch = new(settings.Name, Market, ledger, Books, assessor, limits);
        factorWatch = new(Market, Breaches, configured.Symbols.Count);
        healthWatch = new(settings.Confidences[^1], Books, Scorer, Breaches);
        intake = new(Bars, steps, clock, Market, Instruments.Derived.Quotes, ledger, factorWatch, new(settings.Schedule, Bars, Market));
        keeper = new(settings, Books, ledger, Instruments);
        bookkeeper = new(Market, ledger, Books, rebalancing, Scorer.Followed.Concat(StepScorer.Followed).Concat(changes.Followed));
        revisions = new(Market, Instruments, ledger, Models, Scorer, day, StepScorer);
        declarations = new(Market, revisions, keeper);
        definitions = new(Instruments.Derived, ledger, Books, revisions.Abandon);
        deliveries = new(Market, Instruments, ledger, Books);
        closer = new(Market, Instruments, Models, Scorer, changes, revisions, stepper);

        Rebuilt = saved is null ? [] : [.. saved.Differences(settings), .. Models.Main.Model.Rebuilt];
        Resume(saved);
    }

    public UniverseSettings Settings { get; }

    public IReadOnlyList<string> Surfaces { get; }

    public BarQueue Bars { get; }

    public Market Market { get; }

    public Instruments Instruments { get; }

    public BookTree Books { get; }

    public ModelSet Models { get; }

    public Scorer Scorer { get; }

    public StepScorer StepScorer { get; }

    public OpenBreaches Breaches { get; }

    public Inquiries Inquiries { get; }

    public IReadOnlyList<string> Rebuilt { get; }

    public bool ForecastOwed { get; private set; }

    public bool Settled => !ForecastOwed && !Bars.CanClose && steps.Due is null;

    public bool HasPrices => Market.Closed is not null || Bars.First is not null;

    public int Warm(IEnumerable<Tick> history, TickRefused refuse, HistoryJoin join, Action<PriceColumns>? passed, IEnumerable<OptionQuote> quotes)
    {
        using var quoted = quotes.GetEnumerator();
        var hasQuote = quoted.MoveNext();
        IEnumerable<OptionQuote> QuotesIn(Bar bar)
        {
            for (; hasQuote && quoted.Current.Time <= Settings.Schedule.FinalAt(bar.End); hasQuote = quoted.MoveNext())
            {
                if (quoted.Current.Time > bar.Start)
                {
                    yield return quoted.Current;
                }
            }
        }

        var count = 0;
        var within = new HistorySteps(Settings.Intraday?.Steps, Settings.Symbols.Count);
        foreach (var bar in HistoryBars.Of(history, Settings, Bars, refuse, passed, within.Put))
        {
            stepper.Remember(within.Take(bar.Bar));
            closer.Remember(bar, QuotesIn(bar.Bar));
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
            deliveries.Deliver();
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
        Derived = Instruments.Derived.Save(Surfaces),
        DatedCloses = Instruments.Time.Save(),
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
        Instruments.Derived.Quotes.Advance(end, open);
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
            case InstrumentDefined defined:
                definitions.Apply(defined, output);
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
        deliveries.Restate();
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
