using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Markets;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine;

/// <summary>The stateful parts of a universe, put together from its settings and from whatever of a snapshot still applies.</summary>
internal sealed class UniverseParts
{
    public UniverseParts(UniverseSettings settings, UniverseState? saved)
    {
        var map = new SymbolMap(saved?.Symbols ?? [], settings.Symbols);
        var timed = saved?.SuitsModelsOf(settings) == true ? saved : null;
        (Settings, Last, ForecastOwed) = (settings, timed?.Last, timed?.ForecastOwed ?? false);
        Bars = new(settings, timed?.Bars, map);
        Market = new(settings, timed?.Market, map);
        Splits = new(timed?.Splits, map);
        Books = new(settings, Market.Symbols, saved?.Books, map);
        Models = new(settings, Market, timed?.Models);
        Scorer = new(settings, Models, Books, timed?.Scores, map);
        Changes = new(timed?.Changes, map);
        Breaches = new(settings.Name, saved?.Breaches);
        Repeats = new(saved?.Applied);
        Limits = new(Breaches);
        Stresses = new(settings, Market, Models.Main);
    }

    public UniverseSettings Settings { get; }

    /// <summary>The last closed bar.</summary>
    public Bar? Last { get; set; }

    /// <summary>The forecasts of <see cref="Last"/> are still to be made.</summary>
    public bool ForecastOwed { get; set; }

    public BarQueue Bars { get; }

    public Market Market { get; }

    public SplitWatch Splits { get; }

    public BookTree Books { get; }

    public ModelSet Models { get; }

    public Scorer Scorer { get; }

    public RiskChanges Changes { get; }

    public OpenBreaches Breaches { get; }

    public Repeats Repeats { get; }

    public LimitWatch Limits { get; }

    public Stresses Stresses { get; }

    /// <summary>At the latest prices of an open bar or, without one, at the last close.</summary>
    public Assessment Assess(OpenBar? open) => new(Settings, Market, Models.Main, Stresses, open, open?.Latest ?? Last!.Value.End);

    public Accounts Accounts(Valuation now, OpenBar? open) =>
        new(Market.Value(null), now, open is not null && (Last is not { } last || Engine.Books.Accounts.StartsDay(last, open.Bar)), Settings);

    /// <summary>Draws the main model's scenarios for what follows the last close.</summary>
    public void RenewScenarios()
    {
        for (var horizon = 0; horizon < Settings.Horizons.Count; horizon++)
        {
            Models.Main.Simulate(horizon, Last!.Value.End);
        }

        Stresses.Renew(Last!.Value.End);
    }

    public UniverseState Save() => new(
        Settings.Symbols, Settings.Schedule.Length.ToString(), Last, ForecastOwed, Bars.Save(), Market.Save(), Splits.Save(), Books.Save(),
        Models.Save(), Scorer.Save(), Changes.Save(Books), Breaches.Save(), Repeats.Save());
}
