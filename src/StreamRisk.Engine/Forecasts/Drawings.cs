using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;

namespace StreamRisk.Engine.Forecasts;

/// <summary>
/// Keeps the main model's scenarios of the last close standing, and draws those of today when they are asked for. Today's depend only on
/// the steps taken and on the prices, so it changes nothing when, or whether, they are drawn.
/// </summary>
internal sealed class Drawings(UniverseSettings settings, Market market, Instruments instruments, ModelRun model, StepQueue steps, DayWatch day)
{
    private readonly Stresses stressesAtClose = new(settings, market, instruments, model.Model);
    private readonly Stresses stressesToday = new(settings, market, instruments, model.Model);
    private readonly ScenarioSet scenariosToday = new(settings, market, instruments, model.Model);
    private (long Revision, Print?[] Ahead, Drawing? Drawing)? today;
    private long count;

    public Drawing AtClose => new(model.AtClose, stressesAtClose, settings.Intraday is null ? null : new(IntradayBases.Close, market.Closed?.Last.End));

    /// <summary>Draws the scenarios for what follows the last close.</summary>
    public void Renew()
    {
        var close = model.Close();
        model.AtClose.DrawAll(close);
        stressesAtClose.Renew(close);
        today = null;
    }

    /// <summary>As of the last step.</summary>
    public Drawing AtStep()
    {
        if (today is not { Ahead: [] } known || known.Revision != day.Revision)
        {
            var drawing = day.SoFar() is { } soFar && market.Closed is not null ? Draw(new(steps.TakenThrough, soFar, day.Elapsed(day.Time!.Value))) : null;
            today = known = (day.Revision, [], drawing);
        }

        return known.Drawing ?? AtClose;
    }

    /// <summary>Whether the last step will not do for this time: a price has jumped since, or a later step has ended and waits.</summary>
    public bool IsAhead(Bar open, DateTime time) => PricesAhead(open, time) is not null;

    /// <summary>As of the last step or, if that will not do, of this time.</summary>
    public Drawing At(Bar open, DateTime time)
    {
        if (PricesAhead(open, time) is not { } now)
        {
            return AtStep();
        }

        if (today is not { } known || known.Revision != day.Revision || !known.Ahead.SequenceEqual(now.Prints))
        {
            // A late price may belong to a step that has been taken.
            var latest = now.Prints.Max(print => print?.Time)!.Value;
            var step = now with { End = steps.EndOf(latest > steps.TakenThrough ? latest : steps.TakenThrough.AddTicks(1)) };
            today = known = (day.Revision, now.Prints, Draw(new(Later(latest), day.Supposing(step, model.Model.Usual), day.Elapsed(step.Time))));
        }

        return known.Drawing!;
    }

    private StepPrices? PricesAhead(Bar open, DateTime time)
    {
        if (settings.Intraday is null || market.Closed is null)
        {
            return null;
        }

        var now = StepPrices.Through(Later(time), open, market);
        return Array.Exists(now.Prints, print => print is not null) && (steps.WaitsAt(time) || day.HasJumped(now, model.Model.Usual)) ? now : null;
    }

    private DateTime Later(DateTime time) => time > steps.TakenThrough ? time : steps.TakenThrough;

    private Drawing Draw(Standpoint from)
    {
        scenariosToday.DrawAll(from);
        stressesToday.Renew(from);
        return new(scenariosToday, stressesToday, new(IntradayBases.Today, from.Time), ++count);
    }
}
