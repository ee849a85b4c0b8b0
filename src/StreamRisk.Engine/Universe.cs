using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine;

/// <summary>
/// The engine: a fold from a universe's journal to its forecasts and breaches. It has no clock, thread or I/O, so the
/// monitor, a backtest and a test get the same answers. After each event, call <see cref="Step"/> until <see cref="Settled"/>.
/// </summary>
internal sealed class Universe
{
    private readonly BarCloser closer;
    private readonly BarForecaster forecaster;
    private readonly PositionKeeper keeper;
    private readonly ModelWatch watch;
    private bool restored;

    public Universe(UniverseSettings settings, UniverseState? saved = null)
    {
        Parts = new(settings, saved);
        (closer, forecaster, keeper, watch, Live) = (new(Parts), new(Parts), new(Parts), new(Parts), new(Parts));
        foreach (var action in settings.Actions)
        {
            keeper.Declare(action);
        }

        restored = saved is not null;
        Rebuilt = saved is null ? [] : [.. saved.Differences(settings), .. Parts.Models.Main.Model.Rebuilt];
        if (Parts is { Last: not null, ForecastOwed: false })
        {
            Parts.RenewScenarios();
        }
    }

    public UniverseParts Parts { get; }

    public LiveForecaster Live { get; }

    /// <summary>What of the snapshot no longer applied, as sentences.</summary>
    public IReadOnlyList<string> Rebuilt { get; }

    public bool Settled => !Parts.ForecastOwed && !Parts.Bars.CanClose;

    /// <summary>Whether there are prices to value books at.</summary>
    public bool HasPrices => Parts.Last is not null || Parts.Bars.First is not null;

    /// <summary>
    /// Gives the models a past, before any event. The first forecasts are then those of its last bar. Returns the number of its bars.
    /// </summary>
    /// <param name="continued">The journal goes on from the same series, so that any gap after the history is a true one.</param>
    /// <param name="priced">False for an index made from returns, whose level says nothing of the prices to come.</param>
    public int Warm(IEnumerable<Tick> history, TickRefused refuse, bool continued = false, bool priced = true)
    {
        var bars = closer.Remember(history, refuse);
        if (bars > 0)
        {
            Parts.Models.ScheduleFits(immediate: true);
            Parts.ForecastOwed = true;
            if (!continued)
            {
                Parts.Market.EndHistory(Parts.Last!.Value.End, priced);
            }
        }

        return bars;
    }

    public void Apply(JournalEvent entry, IEngineOutput output)
    {
        switch (entry)
        {
            case PricesSeen news:
                Parts.Bars.Add(news, output);
                break;
            case PositionSet position when Parts.Repeats.IsRepeat(position.Origin):
            case ActionDeclared declared when Parts.Repeats.IsRepeat(declared.Origin):
                break;
            case PositionSet position:
                keeper.Set(position, output);
                break;
            case ActionDeclared declared when keeper.Declare(declared.Action):
                watch.Check(Parts.Bars.ClosedThrough, output);
                break;
            case ActionDeclared declared:
                output.Refused(declared.Origin, RejectReasons.Late, "A bar with a price after its time has closed. Send the positions as they now are.");
                break;
        }
    }

    /// <summary>Closes a bar, or makes a closed bar's forecasts. False when it must wait for a fit.</summary>
    /// <param name="wait">On old data a fit that is due is waited for. On live data the last good model goes on.</param>
    public bool Step(IFitSource fits, bool wait, IEngineOutput output)
    {
        if (!Parts.ForecastOwed)
        {
            closer.Close(output);
            return true;
        }

        var end = Parts.Last!.Value.End;
        Parts.Models.StartFits(fits);
        if (!Parts.Models.AdoptFits(fits, end, output) && wait)
        {
            return false;
        }

        ClearOrphans(output);
        forecaster.Forecast(output);
        watch.Check(end, output);
        Live.BarPublished();
        Parts.ForecastOwed = false;
        return true;
    }

    /// <inheritdoc cref="LiveForecaster.Refresh"/>
    public void Refresh(DateTime stamp, bool watchPrices, IEngineOutput output)
    {
        ClearOrphans(output);
        if (HasPrices)
        {
            Live.Refresh(stamp, watchPrices, output);
        }
    }

    private void ClearOrphans(IEngineOutput output)
    {
        if (restored)
        {
            restored = false;
            watch.ClearOrphans(Parts.Bars.ClosedThrough, output);
            watch.Check(Parts.Bars.ClosedThrough, output);
        }
    }
}
