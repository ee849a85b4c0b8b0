using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>
/// Tells a story to the engine in a random order, as one consumer group would read it. Each bar's forecasts, and the live ones at each
/// pause, must be what the accountant makes of all that has been told by then.
/// </summary>
internal sealed class Audit
{
    /// <summary>In dollars. Positions reach some millions, so this is rounding alone.</summary>
    private const double Tolerance = 1e-5;

    private readonly Random random;
    private readonly Story story;
    private readonly Dossier dossier;
    private readonly Topics topics;
    private readonly Desk desk;

    public Audit(Random random, Story story, Setup setup)
    {
        this.random = random;
        this.story = story;
        dossier = new(story, setup);
        topics = new(story, dossier, tickPartitions: random.Next(1, 4));
        desk = new(setup.ToSettings());

        var symbols = desk.Settings.Symbols.ToList();
        var history = story.HistoryFile.Where(quote => setup.Lists(quote.Symbol)).Select(quote => new Tick(symbols.IndexOf(quote.Symbol), quote.Time, quote.Price));
        desk.Warm(history, story.Past == Past.ReturnsOnly ? HistoryJoin.ReturnsOnly : HistoryJoin.OtherSource);
    }

    public Setup Setup => dossier.Setup;

    /// <summary>The number of figures that were compared, and were neither unknown nor 0.</summary>
    public int Compared { get; private set; }

    /// <summary>Reads all ticks through this time, and most of the other records.</summary>
    public void ReadThrough(DateTime time)
    {
        var shareOfTicks = story.IsCrowded ? 0 : random.Pick(0.02, 0.3, 0.5, 0.98);
        var batch = random.Pick(3, 20, 400) * (story.IsCrowded ? 20 : 1);
        var edits = random.Chance(0.3);
        var leavesBacklog = !story.IsCrowded && random.Chance(0.3);
        while (true)
        {
            var (ticks, notices) = (topics.TicksWaiting(time), topics.NoticesWaiting(time));
            var isDone = ticks is [] && (notices is [] || leavesBacklog);
            if (edits && (isDone || story.IsCrowded || random.Chance(0.1)))
            {
                edits = false;
                Restart(WithOtherPositions(Setup), time);
            }

            if (isDone)
            {
                break;
            }

            var readsTicks = notices is [] || (ticks is not [] && random.Chance(shareOfTicks));
            Deliver(readsTicks ? topics.ReadTicks(random.Pick(ticks), random.Next(1, batch), time) : topics.ReadNotice(random.Pick(notices), desk.Settings));
        }

        foreach (var news in topics.Reach(time))
        {
            Deliver(news);
        }

        CheckLive(time);
    }

    /// <summary>At a pause: restarts with other symbols, instruments or bars.</summary>
    public void Rebuild(DateTime time)
    {
        var next = Setup with { Securities = [.. Setup.AllSecurities.OrderBy(_ => random.Next())] };

        // The engine would forget a last quote that has yet to close, and take its correction for a price. The accountant has no such rule.
        var awaitsCorrection = story.Messages.OfType<Erratum>().Any(erratum => erratum.Wrong.Time < time && time < Setup.Timetable.CloseOf(erratum.Date));
        var changesBar = story.Past is Past.None or Past.Joined && random.Chance(0.5) && dossier.AllHaveClosed(time) && !awaitsCorrection;
        Restart(changesBar ? next with { Timetable = next.Timetable with { Bar = TimeSpan.FromMinutes(next.Timetable.Bar.Minutes == 15 ? 30 : 15) } } : next, time);
        CheckLive(time);
    }

    private Setup WithOtherPositions(Setup setup)
    {
        var dropped = random.Pick(Setup.Books);
        var kept = setup.Positions.Where(held => held.Book != dropped && random.Chance(0.8)).Select(held => random.Chance(0.3) ? held with { Quantity = held.Quantity + 10 } : held);
        return setup with { Positions = [.. kept.Append(story.InventHolding()).DistinctBy(held => (held.Book, held.Symbol))] };
    }

    private void Restart(Setup next, DateTime time)
    {
        if (story.MarketTimeBy(time) is { } marketTime)
        {
            var startedAt = story.WallClockAt(marketTime).AddTicks(story.Pace == Pace.Live ? 0 : 1);
            dossier.Reconfigure(next, marketTime, startedAt);
            desk.Restart(next.ToSettings(), startedAt);
        }
    }

    private void Deliver(JournalEvent entry)
    {
        var told = desk.Forecasts.Count;
        desk.Apply(entry);
        foreach (var bar in desk.Forecasts[told..].Where(forecast => forecast.Kind == ForecastKinds.Bar).GroupBy(forecast => forecast.AsOf))
        {
            Check(bar, bar.Key, closedThrough: bar.Key);
        }

        if (random.Chance(0.01))
        {
            desk.Restart();
        }

        if (random.Chance(0.05))
        {
            desk.Apply(entry);
        }

        if (random.Chance(0.05))
        {
            desk.Refresh();
        }
    }

    private void CheckLive(DateTime time)
    {
        desk.Refresh();
        var books = desk.Universe.Books.All.Select(book => book.Name);
        Check(books.Select(desk.Last), time, closedThrough: time.AddTicks(-1));
    }

    private void Check(IEnumerable<Forecast> forecasts, DateTime time, DateTime closedThrough)
    {
        if (dossier.FiguresAt(time, closedThrough) is not { } figuresOf)
        {
            return;
        }

        foreach (var forecast in forecasts)
        {
            var figures = figuresOf(forecast.Book);
            Compare("value", figures.Value, forecast.Value, mayBeUnknown: false);
            Compare("dayPnl", figures.Day, forecast.DayPnl, figures.DayLeavesOut);

            // A live forecast is not sent again for a change of the bar's P&L alone.
            if (closedThrough == time)
            {
                Compare("pnl", figures.Bar, forecast.Pnl, figures.BarLeavesOut);
            }

            void Compare(string name, double? expected, double? actual, bool mayBeUnknown)
            {
                Compared += actual is null or 0 ? 0 : 1;
                if (actual is null ? expected is not null && !mayBeUnknown : !(Math.Abs((expected ?? double.NaN) - actual.Value) <= Tolerance))
                {
                    Assert.Fail($"The {forecast.Kind} {name} of {forecast.Book} at {time:s} is {actual}, and the accountant has {expected}.");
                }
            }
        }
    }
}
